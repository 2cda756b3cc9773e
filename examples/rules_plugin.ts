// Places a program's window when it appears. `gtkwin rule` does that with no plugin, so start from this file only for
// a rule that needs code. Each key of the config is a selector, and its value is what to set:
//
//   gtkwin plugin load examples/rules_plugin.ts
//   gtkwin plugin configure rules 'class:xterm={"tile":"left"}' 'title:Calculator={"x":40,"y":40,"alwaysOnTop":true}'
import type { AboutWindow, DesktopWindow, DesktopWindowOptions } from "@gtkwin/gtkwin";
import type { Plugin, PluginConfig, PluginContext } from "@gtkwin/gtkwin/cli";

function check(config: PluginConfig, { desktop, checkOptions }: PluginContext): void {
  for (const [selector, options] of Object.entries(config)) {
    // Each throws if it is given something malformed.
    desktop.find(selector);
    checkOptions(options);
  }
}

const plugin: Plugin = {
  name: "rules",
  version: "1.0.0",
  description: "Places windows when they appear",
  minVersion: "0.1.0",

  init(context) {
    check(context.config, context);
    // Some programs get their class or title only once their window is up, so each rule waits for its one turn.
    const applied = new WeakMap<DesktopWindow, Set<string>>();
    const follow = async ({ window }: AboutWindow): Promise<void> => {
      const done = applied.get(window);
      for (const [selector, options] of Object.entries(context.config)) {
        if (!done || done.has(selector) || !context.desktop.find(selector).includes(window)) continue;
        done.add(selector);
        await window.set(options as DesktopWindowOptions);
      }
    };
    context.on("opened", (event) => {
      applied.set(event.window, new Set());
      return follow(event);
    });
    context.on("identity", follow);
    context.on("renamed", follow);
  },

  configure: check,

  // The host disconnects the listeners, and there is nothing else to end.
  cleanup() {},
};

export default plugin;
