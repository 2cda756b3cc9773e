// A plugin as it was written for 0.1.0. It must not change.
export default {
  name: "compat",
  version: "1.0.0",
  description: "Puts each window that has a title of its config where that says",
  minVersion: "0.1.0",
  init(context) {
    context.log("started with", context.configFile, context.monitors().length, context.desktop.windows().length);
    context.on("opened", ({ window }) => {
      const options = context.config.places?.[window.title];
      if (options && !context.signal.aborted) return window.set(context.checkOptions(options));
    });
  },
  configure() {},
  cleanup() {},
};
