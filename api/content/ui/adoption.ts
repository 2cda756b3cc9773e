import { cString, glib, gtk, readString } from "../../../ffi/mod.ts";
import { missing } from "../../backend/mod.ts";
import { applyOptions } from "../../core/apply_options.ts";
import type { OwnController } from "../../core/own_controller.ts";
import type { Changes } from "../../core/part.ts";
import { INITIAL_VALUES } from "../../core/properties.ts";
import { stateRequest } from "../../core/state_requests.ts";
import { GtkwinError, unlessUnreachable } from "../../model/errors.ts";
import type { Size } from "../../model/geometry/types.ts";
import { MAX_DIMENSION } from "../../model/limits.ts";
import { propertyOptions } from "../../model/options/table.ts";
import { readStrings } from "../../runtime/c_values.ts";
import { Handle } from "../../runtime/handle.ts";
import { takesFocus } from "../buttons.ts";
import { gtkBuilder, heldObject, holdObject, isOneOf, plainProperty } from "../objects.ts";
import type { Built, Entry } from "./built.ts";
import { everyElement } from "./xml.ts";

// A window in a ui is built and never shown. Our window takes its widgets and follows its settings, and it stays to be
// what the XML's ids, bindings and dialog responses refer to.

type Pointer = Deno.PointerValue;

/** Our property for each of `GtkWindow`'s. Not `hide-on-close`: that is for a program that would show it again. */
const SETTINGS = {
  "title": "title",
  "resizable": "resizable",
  "decorated": "decorated",
  "deletable": "deletable",
  "modal": "modal",
  "destroy-with-parent": "destroyWithParent",
  "icon-name": "iconName",
  "handle-menubar-accel": "handleMenubarAccel",
  "opacity": "opacity",
  "width-request": "minWidth",
  "height-request": "minHeight",
} as const;
type Setting = keyof typeof SETTINGS;

const STATES = { maximized: "maximized", fullscreened: "fullscreen" } as const;
/** GTK gives these to a window by how it is shown. */
const OWN_CLASSES = ["background", "csd", "solid-csd", "ssd", "maximized", "fullscreen"];

/** What one of our windows has taken from a window of its ui. Disposal gives back what would outlast the widgets. */
export class Adoption implements Disposable {
  readonly content: Pointer;
  readonly titlebar: Pointer;
  readonly defaultWidget: Pointer;
  readonly focusWidget: Pointer;
  /** The default size, on each side that has one. */
  readonly size: Partial<Size>;
  readonly #controller: OwnController;
  readonly #donor: Handle;
  readonly #undo = new DisposableStack();
  // What each property was last given from here. One that has another value now is the program's.
  readonly #given: Map<Setting, unknown>;

  /** Takes the widgets out of the ui's window. */
  constructor(controller: OwnController, entry: Entry, earlier?: Adoption) {
    this.#controller = controller;
    this.#donor = entry.handle;
    this.#given = new Map(earlier ? earlier.#given : []);
    const donor = entry.handle.pointer;
    if (isOneOf(donor, "GtkAssistant") && gtkBuilder.gtk_assistant_get_n_pages(donor) > 0) {
      gtkBuilder.gtk_assistant_set_current_page(donor, 0);
    }
    this.defaultWidget = this.#keep(gtk.gtk_window_get_default_widget(donor));
    this.focusWidget = this.#keep(
      gtk.gtk_window_get_focus(donor) ?? (isOneOf(donor, "GtkDialog") ? firstInput(donor, this.defaultWidget) : null),
    );
    gtk.gtk_window_set_focus(donor, null);
    gtk.gtk_window_set_default_widget(donor, null);
    // libadwaita's windows have a child and a title bar of their own, and their header bar in the content.
    const isAdwaita = isOneOf(donor, "AdwWindow", "AdwApplicationWindow");
    this.content = this.#takeOut(isAdwaita ? "content" : "child");
    this.titlebar = isAdwaita ? this.#keep(noTitlebar()) : this.#takeOut("titlebar");
    if (this.content && !gtkBuilder.gtk_widget_get_sensitive(donor)) {
      gtkBuilder.gtk_widget_set_sensitive(this.content, 0);
    }
    const [width, height] = ["default-width", "default-height"].map((name) => plainProperty(donor, name) as number);
    const side = (length: number): number | undefined => length > 0 ? Math.min(length, MAX_DIMENSION) : undefined;
    this.size = { width: side(width), height: side(height) };
  }

  /** Gives our window the rest. `chosen` are the options that came with the ui, which overrule it. */
  apply(built: Built, entry: Entry, chosen: Changes): void {
    const controller = this.#controller;
    this.#follow(Object.keys(SETTINGS).filter((name) => !(SETTINGS[name as Setting] in chosen)) as Setting[]);
    if (controller.ended || this.#donor.disposed) return;
    for (const name of Object.keys(SETTINGS) as Setting[]) {
      if (SETTINGS[name] in chosen) this.#given.set(name, Symbol("overruled"));
      this.#undo.use(this.#donor.connect(`notify::${name}`, () => this.#follow([name])));
    }
    for (const [property, state] of Object.entries(STATES)) {
      const isOpen = !controller.surface && controller.nextShow?.states[state] === undefined;
      const possible = !missing(state === "maximized" ? "maximize" : state);
      if (isOpen && possible && plainProperty(this.#donor.peek, property)) {
        controller.remember(stateRequest(controller, state, true));
      }
    }
    this.#copyStyle();
    this.#moveControllers(built.childrenOf(entry));
    this.#answerResponses(built, entry);
    this.#shareStates();
    this.#passSignals(built, entry);
  }

  [Symbol.dispose](): void {
    this.#undo.dispose();
  }

  #follow(names: readonly Setting[]): void {
    const controller = this.#controller;
    for (const name of names) {
      if (controller.ended || this.#donor.disposed) return;
      const ours = SETTINGS[name];
      const theirs = plainProperty(this.#donor.peek, name);
      const present = controller.properties.read(ours);
      const initial = INITIAL_VALUES[ours];
      const value = theirs === null || theirs === -1 ? initial : theirs;
      if (present === value || present !== (this.#given.has(name) ? this.#given.get(name) : initial)) continue;
      try {
        controller.assign({ [ours]: propertyOptions[ours].kind.check(value, ours) });
        if (!controller.ended) this.#given.set(name, controller.properties.read(ours));
      } catch (error) {
        // It is only a default, so one that this desktop or another option rules out is left.
        if (!(error instanceof GtkwinError)) throw error;
      }
    }
  }

  // The ui's window has our title and states, for its bindings and handlers, and setting a state there asks for it.
  #shareStates(): void {
    const controller = this.#controller;
    const donor = this.#donor;
    let telling = false;
    const tell = (): void => {
      for (const [property, state] of Object.entries(STATES)) {
        if (controller.ended || donor.disposed || controller.nextShow) return;
        const on = controller.state()[state];
        telling = true;
        gtk[`gtk_window_${on ? "" : "un"}${property === "maximized" ? "maximize" : "fullscreen"}`](donor.peek);
        telling = false;
      }
    };
    // The next state event makes up for one that finds the compositor away.
    const tellIfKnown = (): void => void unlessUnreachable(() => controller.unlessLost(tell));
    for (const event of ["show", "state"] as const) this.#undo.use(controller.emitter.on(event, tellIfKnown));
    this.#undo.use(controller.emitter.on("title", () => {
      const title = controller.title();
      if (!donor.disposed && (plainProperty(donor.peek, "title") ?? "") !== title) {
        gtk.gtk_window_set_title(donor.peek, cString(title));
      }
    }));
    for (const [property, state] of Object.entries(STATES)) {
      this.#undo.use(donor.connect(`notify::${property}`, () => {
        if (!telling) {
          applyOptions(controller, { [state]: plainProperty(donor.peek, property) }, {}).catch(() =>
            controller.unlessLost(tell)
          );
        }
      }));
    }
  }

  // What the XML expects of its window happens to ours.
  #passSignals(built: Built, { element }: Entry): void {
    const controller = this.#controller;
    const fire = (signal: string): void => {
      for (const { handler } of element.signals.filter(({ name }) => name === signal)) {
        built.onSignal({ handler, signal, widget: element.named ? element.id : null, row: null, args: [] });
      }
    };
    const signals = element.signals.filter(({ name }) => !name.startsWith("notify") && name !== "close-request");
    this.#undo.use(built.connect({ ...element, signals }, controller.handle));
    // GTK hears only of the close button, and not of `close()`.
    this.#undo.use(controller.emitter.on("close-request", () => fire("close-request")));
    // No listener of ours is connected any more by the time that GTK says so.
    this.#undo.defer(() => void (controller.ended && fire("destroy")));
  }

  #copyStyle(): void {
    const { handle } = this.#controller;
    const donor = this.#donor.peek;
    const list = gtkBuilder.gtk_widget_get_css_classes(donor);
    const classes = readStrings(list).filter((name) => !OWN_CLASSES.includes(name)).map(cString);
    gtkBuilder.g_strfreev(list);
    for (const name of classes) gtk.gtk_widget_add_css_class(handle.pointer, name);
    gtkBuilder.gtk_widget_set_name(handle.pointer, cString(plainProperty(donor, "name") as string || null));
    this.#undo.defer(() => {
      if (handle.disposed) return;
      for (const name of classes) gtk.gtk_widget_remove_css_class(handle.pointer, name);
      gtkBuilder.gtk_widget_set_name(handle.pointer, null);
    });
  }

  #moveControllers(children: readonly Entry[]): void {
    const window = this.#controller.handle;
    for (const { handle } of children.filter(({ handle }) => isOneOf(handle.peek, "GtkEventController"))) {
      if (!gtk.gtk_event_controller_get_widget(handle.peek)) continue;
      const eventController = glib.g_object_ref(handle.peek);
      gtk.gtk_widget_remove_controller(this.#donor.peek, eventController);
      gtk.gtk_widget_add_controller(window.pointer, eventController);
      const detach = (): void =>
        void (window.disposed || gtk.gtk_widget_remove_controller(window.pointer, eventController));
      this.#undo.use(new Handle(glib.g_object_ref(eventController), "widget", detach));
    }
  }

  #answerResponses(built: Built, { element }: Entry): void {
    if (!isOneOf(this.#donor.peek, "GtkDialog")) return;
    const ids = everyElement(element.source).filter(({ tag }) => tag === "action-widget").map(({ text }) =>
      text.trim()
    );
    this.#undo.use(this.#donor.connect("response", (emission) => {
      const button = gtkBuilder.gtk_dialog_get_widget_for_response(this.#donor.peek, emission.integer(1));
      if (!button) return;
      const id = built.idOf(button) ?? "";
      this.#controller.emitter.emit("button", { label: labelOf(button) ?? id, index: Math.max(0, ids.indexOf(id)) });
    }));
  }

  #takeOut(property: string): Pointer {
    const widget = this.#keep(heldObject(this.#donor.peek, property));
    if (widget) holdObject(this.#donor.peek, property, null);
    return widget;
  }

  #keep(widget: Pointer): Pointer {
    return widget && this.#undo.use(new Handle(glib.g_object_ref_sink(widget), "widget")).peek;
  }
}

// A dialog passes over its labels, which would be selected, and prefers its default to its other buttons.
function firstInput(dialog: Pointer, defaultWidget: Pointer): Pointer {
  const search = (widget: Pointer): Pointer => {
    if (!takesFocus(widget) || isOneOf(widget, "GtkLabel")) return null;
    if (isOneOf(widget, "GtkEditable") || gtk.gtk_widget_get_focusable(widget)) return widget;
    for (let child = gtk.gtk_widget_get_first_child(widget); child; child = gtk.gtk_widget_get_next_sibling(child)) {
      const found = search(child);
      if (found) return found;
    }
    return null;
  };
  const content = gtk.gtk_window_get_child(dialog);
  const first = content && search(content);
  return defaultWidget && (!first || isOneOf(first, "GtkButton")) ? defaultWidget : first;
}

function noTitlebar(): Pointer {
  const bar = gtk.gtk_box_new(0, 0);
  gtk.gtk_widget_set_visible(bar, 0);
  return bar;
}

function labelOf(button: Pointer): string | undefined {
  const label = isOneOf(button, "GtkButton") ? readString(gtkBuilder.gtk_button_get_label(button)) : null;
  return (label && gtkBuilder.gtk_button_get_use_underline(button) ? label.replace(/_(.)/g, "$1") : label) ?? undefined;
}
