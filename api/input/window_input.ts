import { gdk, glib, gtk, KeyMatch, ModifierType, PropagationPhase, StateFlags } from "../../ffi/mod.ts";
import type { OwnWindow } from "../core/own_window.ts";
import { secretWindows } from "../core/own_windows.ts";
import type { KeyInput } from "../model/input.ts";
import { mustBe } from "../model/options/kinds.ts";
import { disposable, Handle } from "../runtime/handle.ts";
import { defer, reportUncaught } from "../runtime/loop.ts";
import { areaOrigin, translate } from "./coordinates.ts";
import { INPUT_NAMES, pointerState, readInput } from "./gdk_events.ts";
import type { Accelerator } from "./keys.ts";

interface Shortcut extends Accelerator {
  mnemonic: boolean;
  listener(event: KeyInput): unknown;
}

/** The event that a window's listeners are being told about. */
interface Delivery {
  readonly event: Deno.PointerValue;
  readonly name: string;
  prevented: boolean;
}

/** Passes a window's input to its listeners and shortcuts, before its content gets it. */
export class WindowInput {
  readonly #core: OwnWindow;
  // In the order in which they are tried.
  #shortcuts: Shortcut[] = [];
  #controller: Disposable | undefined;
  #hovered = false;
  #users = 0;
  /** The event whose listeners are running. */
  current: Delivery | undefined;

  constructor(core: OwnWindow) {
    this.#core = core;
  }

  /** Keeps the controller on the window until the result is disposed, which must be done only once. */
  retain(): Disposable {
    if (this.#users++ === 0) this.#controller = this.#connect();
    return disposable(() => {
      if (--this.#users === 0) this.#controller?.[Symbol.dispose]();
    });
  }

  /** Calls a listener when a key combination is pressed, until the result is disposed. */
  bind(accelerator: Accelerator, listener: Shortcut["listener"], mnemonic = false): Disposable {
    if (typeof listener !== "function") throw mustBe("The listener", "a function", listener);
    const shortcut = { ...accelerator, mnemonic, listener };
    if (mnemonic) this.#shortcuts.push(shortcut);
    else this.#shortcuts.unshift(shortcut);
    const binding = new DisposableStack();
    binding.use(this.retain());
    binding.defer(() => this.#shortcuts = this.#shortcuts.filter((other) => other !== shortcut));
    return disposable(() => binding.dispose());
  }

  #connect(): Disposable {
    const { handle } = this.#core;
    const controller = new Handle(glib.g_object_ref(gtk.gtk_event_controller_legacy_new()), "window", detach);
    gtk.gtk_event_controller_set_propagation_phase(controller.peek, PropagationPhase.GTK_PHASE_CAPTURE);
    gtk.gtk_widget_add_controller(handle.pointer, controller.peek);
    controller.connect("event", (emission) => this.#deliver(emission.pointer(1)));
    // GTK keeps crossings from this controller, and a motion controller that comes while the pointer is inside misses
    // its leaving. The window's hover state knows, once it has stopped flickering for a move between two widgets.
    this.#hovered = this.#isHovered();
    controller.own(handle.connect("state-flags-changed", () => defer(this.#announceCrossing)));
    return handle.own(controller);
  }

  #isHovered(): boolean {
    return (gtk.gtk_widget_get_state_flags(this.#core.handle.peek) & StateFlags.GTK_STATE_FLAG_PRELIGHT) !== 0;
  }

  readonly #announceCrossing = (): void => {
    const core = this.#core;
    if (core.ended || this.#hovered === this.#isHovered()) return;
    this.#hovered = !this.#hovered;
    if (!this.#hovered) return core.emitter.emit("pointer-leave", {});
    const pointer = core.surface && pointerState(core.surface.pointer);
    if (pointer) core.emitter.emit("pointer-enter", translate(pointer, areaOrigin(core), -1));
  };

  #deliver(event: Deno.PointerValue): boolean {
    const core = this.#core;
    const name = INPUT_NAMES[gdk.gdk_event_get_event_type(event)];
    if (!name || !(core.emitter.has(name) || (name === "key-down" && this.#shortcuts.length > 0))) return false;
    // A modal window is also handed the clicks on the windows that it blocks.
    const ours = Deno.UnsafePointer.equals(gdk.gdk_event_get_surface(event), core.surface?.pointer ?? null);
    if (!ours && !name.startsWith("key")) return false;

    const delivery = this.current = { event, name, prevented: false as boolean };
    const input = readInput(event, areaOrigin(core), () => void (delivery.prevented = true));
    if (!secretWindows.has(core) || !name.startsWith("key")) core.emitter.emit(name, input as never);
    this.current = undefined;
    if (delivery.prevented || core.ended) return true;
    return name === "key-down" && this.#runShortcut(event, input as KeyInput);
  }

  #runShortcut(event: Deno.PointerValue, input: KeyInput): boolean {
    const matches = this.#shortcuts.map(({ keyval, modifiers, mnemonic }) =>
      Math.max(
        gdk.gdk_key_event_matches(event, keyval, modifiers),
        mnemonic ? gdk.gdk_key_event_matches(event, keyval, modifiers | ModifierType.GDK_SHIFT_MASK) : 0,
      )
    );
    // A partial match is the same key under another layout, so that Ctrl+S works on a Cyrillic one.
    const exact = matches.indexOf(KeyMatch.GDK_KEY_MATCH_EXACT);
    const index = exact >= 0 ? exact : matches.indexOf(KeyMatch.GDK_KEY_MATCH_PARTIAL);
    if (index < 0) return false;
    const { mnemonic, listener } = this.#shortcuts[index];
    // Mnemonics that share a key take turns.
    if (mnemonic) this.#shortcuts.push(...this.#shortcuts.splice(index, 1));
    try {
      listener(input);
    } catch (error) {
      reportUncaught(error);
    }
    return true;
  }
}

// This may run after the window has gone, and taken its controllers off.
function detach(controller: Deno.PointerValue): void {
  const widget = gtk.gtk_event_controller_get_widget(controller);
  if (widget) gtk.gtk_widget_remove_controller(widget, controller);
}
