import assert from "node:assert/strict";
import { Handle } from "../../../api/runtime/handle.ts";
import { glib, gtk } from "../../../ffi/mod.ts";
import { GtkwinError, Window } from "../../../mod.ts";
import { allWindows, until } from "../../support/mod.ts";

/** What a listener throws on purpose. */
export class Deliberate extends Error {}

/** This process's desktop. */
export const here = { env: Deno.env.toObject() };

/** All that one sequence has made, and a model of which windows must be alive and how they are related. */
export class World {
  /** For each window, alive or not: `{ win, alive, title, parent, tied, xid }`. */
  models = [];
  surfaces = [];
  widgets = [];
  canvases = [];
  subscriptions = [];
  failures = [];
  pending = new Map();
  promises = 0;
  /** How many more times listeners may act. They can set each other off without end. */
  reactions = 60;

  /** Makes a window, and follows it in the model. */
  create(options) {
    const model = { win: new Window(options), alive: true, title: "", parent: null, tied: false, closable: false };
    model.win.on("closed", () => {
      if (model.alive && !model.closable) this.failures.push(new Error("A window ended, and nothing had ended it."));
      this.ends(model);
    });
    this.models.push(model);
    this.track("closed", model.win.closed);
    return model;
  }

  /** Notes that a window is about to end, with those that are tied to it. */
  ends(model) {
    model.alive = false;
    for (const child of this.models.filter(({ alive, parent }) => alive && parent === model)) {
      child.parent = null;
      if (child.tied) this.ends(child);
    }
  }

  /** Notes that a window may end at any moment from now on, and so may any that is tied to another. */
  mayEnd(model) {
    model.closable = true;
    for (const other of this.models) other.closable ||= other.tied;
  }

  /** Runs an operation. It may fail, but only with the library's own error. */
  attempt(name, operation) {
    try {
      const result = operation();
      if (result instanceof Promise) this.track(name, result);
    } catch (error) {
      this.#judge(error);
    }
  }

  /** Has a promise checked for settling by the end of the sequence. */
  track(name, promise) {
    const key = ++this.promises;
    this.pending.set(key, name);
    promise.catch((error) => this.#judge(error)).finally(() => this.pending.delete(key));
  }

  /** Compares the windows with the model. */
  check() {
    if (this.failures.length > 0) throw this.failures[0];
    const alive = this.models.filter((model) => model.alive);
    assert.deepEqual(this.models.map(({ win }) => !win.destroyed), this.models.map((model) => model.alive));
    assert.ok(Window.list().length === alive.length && alive.every(({ win }, at) => Window.list()[at] === win));
    for (const model of alive) {
      assert.equal(model.win.title, model.title);
      assert.ok(model.win.transientFor === (model.parent?.win ?? null), "transientFor differs from the model");
      model.xid = model.win.xid;
    }
    for (const { win } of this.models.filter((model) => !model.alive)) {
      assert.throws(() => win.title, { code: "destroyed" });
    }
  }

  /** Ends all that is left, and checks that GTK and the X server have let go of it. */
  async finish() {
    this.reactions = 0;
    for (const model of this.models) {
      this.ends(model);
      model.win.destroy();
    }
    const waiting = () => `these to settle: ${[...this.pending.values()]}`;
    await until(() => (this.surfaces.forEach((each) => each.destroy()), this.pending.size === 0), { message: waiting });
    this.check();
    for (const part of [...this.widgets, ...this.canvases]) assert.ok(part.destroyed);
    await until(() => Handle.count === 0, { message: () => `${Handle.count} handles to go` });
    assert.equal(glib.g_list_model_get_n_items(gtk.gtk_window_get_toplevels()), 0);
    const xids = this.models.map(({ xid }) => xid).filter(Boolean);
    if (xids.length > 0) await until(() => !allWindows(here).some((xid) => xids.includes(xid)));
  }

  #judge(error) {
    if (!(error instanceof GtkwinError) && error?.name !== "AbortError") this.failures.push(error);
  }
}
