import { gdk, glib, gtk, KeyMatch, ModifierType, PropagationPhase, StateFlags } from "../../ffi/mod.ts";
import type { OwnController } from "../core/own_controller.ts";
import { secretWindows } from "../core/own_controllers.ts";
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
  readonly #controller: OwnController;
  // The shortcuts in the order in which they are tried: the newest first, and mnemonics last.
  #shortcuts: Shortcut[] = [];
  #eventController: Disposable | undefined;
  #hovered = false;
  #users = 0;
  /** The event whose listeners are running. */
  current: Delivery | undefined;

  constructor(controller: OwnController) {
    this.#controller = controller;
  }

  /** Keeps a `GtkEventController` on the window until the result is disposed, which must be done only once. */
  retain(): Disposable {
    this.#users++;
    if (this.#users === 1) this.#eventController = this.#connect();
    return disposable(() => {
      this.#users--;
      if (this.#users === 0) this.#eventController?.[Symbol.dispose]();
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
    binding.defer(() => {
      this.#shortcuts = this.#shortcuts.filter((other) => other !== shortcut);
    });
    return disposable(() => binding.dispose());
  }

  #connect(): Disposable {
    const { handle } = this.#controller;
    const eventController = new Handle(glib.g_object_ref(gtk.gtk_event_controller_legacy_new()), "window", detach);
    gtk.gtk_event_controller_set_propagation_phase(eventController.peek, PropagationPhase.GTK_PHASE_CAPTURE);
    gtk.gtk_widget_add_controller(handle.pointer, eventController.peek);
    eventController.connect("event", (emission) => this.#deliver(emission.pointer(1)));
    // GTK gives no enter or leave events to a legacy controller, and a motion controller that is added while the
    // pointer is inside misses the leave. So use the window's hover state. That state flickers as the pointer moves
    // between two widgets, so it is read in a deferred call.
    this.#hovered = this.#isHovered();
    eventController.own(handle.connect("state-flags-changed", () => defer(this.#announceCrossing)));
    return handle.own(eventController);
  }

  #isHovered(): boolean {
    return (gtk.gtk_widget_get_state_flags(this.#controller.handle.peek) & StateFlags.GTK_STATE_FLAG_PRELIGHT) !== 0;
  }

  readonly #announceCrossing = (): void => {
    const controller = this.#controller;
    if (controller.ended || this.#hovered === this.#isHovered()) return;
    this.#hovered = !this.#hovered;
    if (!this.#hovered) return controller.emitter.emit("pointer-leave", {});
    const pointer = controller.surface && pointerState(controller.surface.pointer);
    if (pointer) controller.emitter.emit("pointer-enter", translate(pointer, areaOrigin(controller), -1));
  };

  #deliver(event: Deno.PointerValue): boolean {
    const controller = this.#controller;
    const name = INPUT_NAMES[gdk.gdk_event_get_event_type(event)];
    if (!name) return false;
    const isWanted = controller.emitter.has(name) || (name === "key-down" && this.#shortcuts.length > 0);
    if (!isWanted) return false;
    // GTK also gives a modal window the clicks on the windows that it blocks. Ignore those.
    const ours = Deno.UnsafePointer.equals(gdk.gdk_event_get_surface(event), controller.surface?.pointer ?? null);
    if (!ours && !name.startsWith("key")) return false;

    const delivery: Delivery = { event, name, prevented: false };
    this.current = delivery;
    const input = readInput(event, areaOrigin(controller), () => {
      delivery.prevented = true;
    });
    // Keys typed into a window that asks for a secret never reach listeners.
    if (!secretWindows.has(controller) || !name.startsWith("key")) controller.emitter.emit(name, input as never);
    this.current = undefined;
    if (delivery.prevented || controller.ended) return true;
    return name === "key-down" && this.#runShortcut(event, input as KeyInput);
  }

  #runShortcut(event: Deno.PointerValue, input: KeyInput): boolean {
    const matches = this.#shortcuts.map(({ keyval, modifiers, mnemonic }) =>
      Math.max(
        gdk.gdk_key_event_matches(event, keyval, modifiers),
        mnemonic ? gdk.gdk_key_event_matches(event, keyval, modifiers | ModifierType.GDK_SHIFT_MASK) : 0,
      )
    );
    // A partial match is the same physical key in another keyboard layout. It makes Ctrl+S work with a Cyrillic layout.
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

// A destroyed window has already removed its event controllers, so the controller may have no widget.
function detach(eventController: Deno.PointerValue): void {
  const widget = gtk.gtk_event_controller_get_widget(eventController);
  if (widget) gtk.gtk_widget_remove_controller(widget, eventController);
}
