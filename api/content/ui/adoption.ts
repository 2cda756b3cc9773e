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
import { gtkBuilder, isOneOf, objectProperty, plainProperty, setObjectProperty } from "../objects.ts";
import type { Built, Entry } from "./built.ts";
import { everyElement } from "./xml.ts";

// A GtkWindow in a ui, here called the source, is built but never shown. Our window takes its widgets and follows its
// settings. The source stays alive, because the XML's ids, bindings and dialog responses refer to it.

type Pointer = Deno.PointerValue;

/**
 * Our property for each of `GtkWindow`'s. `hide-on-close` is left out: the code that would show the hidden window again
 * is in the program that the file was written for.
 */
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

/** Our state for each of `GtkWindow`'s state properties. */
const STATES = { maximized: "maximized", fullscreened: "fullscreen" } as const;
/** CSS classes that GTK adds to a window according to how it is shown. They are not copied from the source. */
const AUTOMATIC_CLASSES = ["background", "csd", "solid-csd", "ssd", "maximized", "fullscreen"];

/** What our window has taken over from a window of its ui. Disposal undoes whatever would outlast the ui's widgets. */
export class Adoption implements Disposable {
  readonly content: Pointer;
  readonly titlebar: Pointer;
  readonly defaultWidget: Pointer;
  readonly focusWidget: Pointer;
  /** The default size, on each side that has one. */
  readonly size: Partial<Size>;
  readonly #controller: OwnController;
  readonly #source: Handle;
  readonly #undo = new DisposableStack();
  // The value that each setting last got from a ui. A setting that now differs was set by the program, and is left
  // alone.
  readonly #given: Map<Setting, unknown>;

  /** Takes the widgets out of the ui's window. */
  constructor(controller: OwnController, entry: Entry, earlier?: Adoption) {
    this.#controller = controller;
    this.#source = entry.handle;
    this.#given = new Map(earlier ? earlier.#given : []);
    const source = entry.handle.pointer;
    if (isOneOf(source, "GtkAssistant") && gtkBuilder.gtk_assistant_get_n_pages(source) > 0) {
      gtkBuilder.gtk_assistant_set_current_page(source, 0);
    }
    this.defaultWidget = this.#keep(gtk.gtk_window_get_default_widget(source));
    this.focusWidget = this.#keep(
      gtk.gtk_window_get_focus(source) ??
        (isOneOf(source, "GtkDialog") ? firstInput(source, this.defaultWidget) : null),
    );
    gtk.gtk_window_set_focus(source, null);
    gtk.gtk_window_set_default_widget(source, null);
    // libadwaita's windows have a child and a title bar of their own, and their header bar in the content.
    const isAdwaita = isOneOf(source, "AdwWindow", "AdwApplicationWindow");
    this.content = this.#takeOut(isAdwaita ? "content" : "child");
    this.titlebar = isAdwaita ? this.#keep(noTitlebar()) : this.#takeOut("titlebar");
    if (this.content && !gtkBuilder.gtk_widget_get_sensitive(source)) {
      gtkBuilder.gtk_widget_set_sensitive(this.content, 0);
    }
    const width = plainProperty(source, "default-width") as number;
    const height = plainProperty(source, "default-height") as number;
    const side = (length: number): number | undefined => length > 0 ? Math.min(length, MAX_DIMENSION) : undefined;
    this.size = { width: side(width), height: side(height) };
  }

  /** Gives our window the source's settings, style and handlers. The options in `chosen` overrule the settings. */
  apply(built: Built, entry: Entry, chosen: Changes): void {
    const controller = this.#controller;
    this.#follow(Object.keys(SETTINGS).filter((name) => !(SETTINGS[name as Setting] in chosen)) as Setting[]);
    if (controller.ended || this.#source.disposed) return;
    for (const name of Object.keys(SETTINGS) as Setting[]) {
      // No value equals a new symbol, so `#follow` takes the setting for the program's and leaves it alone.
      if (SETTINGS[name] in chosen) this.#given.set(name, Symbol("overruled"));
      this.#undo.use(this.#source.connect(`notify::${name}`, () => this.#follow([name])));
    }
    for (const [property, state] of Object.entries(STATES)) {
      const isUndecided = !controller.surface && controller.nextShow?.states[state] === undefined;
      const isSupported = !missing(state === "maximized" ? "maximize" : state);
      if (isUndecided && isSupported && plainProperty(this.#source.peek, property)) {
        controller.remember(stateRequest(controller, state, true));
      }
    }
    this.#copyStyle();
    this.#moveEventControllers(built.childrenOf(entry));
    this.#reportResponses(built, entry);
    this.#shareStates();
    this.#passSignals(built, entry);
  }

  [Symbol.dispose](): void {
    this.#undo.dispose();
  }

  // Copies settings from the source to our window, except those that the program has changed.
  #follow(names: readonly Setting[]): void {
    const controller = this.#controller;
    for (const name of names) {
      if (controller.ended || this.#source.disposed) return;
      const ours = SETTINGS[name];
      const theirs = plainProperty(this.#source.peek, name);
      const present = controller.properties.read(ours);
      const initial = INITIAL_VALUES[ours];
      // GTK has -1 for a width or height that is not requested.
      const isUnset = theirs === null || theirs === -1;
      const value = isUnset ? initial : theirs;
      const lastGiven = this.#given.has(name) ? this.#given.get(name) : initial;
      if (present === value || present !== lastGiven) continue;
      try {
        controller.assign({ [ours]: propertyOptions[ours].kind.check(value, ours) });
        if (!controller.ended) this.#given.set(name, controller.properties.read(ours));
      } catch (error) {
        // The file's setting is only a default, so skip it if this desktop or another option rules it out.
        if (!(error instanceof GtkwinError)) throw error;
      }
    }
  }

  // Copies our title and states to the source, for its bindings and handlers. A state that is set on the source is
  // requested for our window.
  #shareStates(): void {
    const controller = this.#controller;
    const source = this.#source;
    let copying = false;
    const copyStates = (): void => {
      for (const [property, state] of Object.entries(STATES)) {
        if (controller.ended || source.disposed || controller.isHidden) return;
        const on = controller.state()[state];
        copying = true;
        const verb = property === "maximized" ? "maximize" : "fullscreen";
        gtk[on ? `gtk_window_${verb}` as const : `gtk_window_un${verb}` as const](source.peek);
        copying = false;
      }
    };
    // While the compositor is unreachable the states are unknown. The next "state" event copies them.
    const copyStatesIfKnown = (): void => {
      unlessUnreachable(() => controller.unlessEnded(copyStates));
    };
    for (const event of ["show", "state"] as const) this.#undo.use(controller.emitter.on(event, copyStatesIfKnown));
    this.#undo.use(controller.emitter.on("title", () => {
      const title = controller.title();
      if (!source.disposed && (plainProperty(source.peek, "title") ?? "") !== title) {
        gtk.gtk_window_set_title(source.peek, cString(title));
      }
    }));
    for (const [property, state] of Object.entries(STATES)) {
      this.#undo.use(source.connect(`notify::${property}`, () => {
        if (copying) return;
        const request = applyOptions(controller, { [state]: plainProperty(source.peek, property) }, {});
        // If the request fails, put the source back to our window's real state.
        request.catch(() => controller.unlessEnded(copyStates));
      }));
    }
  }

  // Connects the source's <signal> handlers to our window, which is the one that the user sees.
  #passSignals(built: Built, { element }: Entry): void {
    const controller = this.#controller;
    const fire = (signal: string): void => {
      for (const { handler } of element.signals.filter(({ name }) => name === signal)) {
        built.onSignal({ handler, signal, widget: element.named ? element.id : null, row: null, args: [] });
      }
    };
    const signals = element.signals.filter(({ name }) => !name.startsWith("notify") && name !== "close-request");
    this.#undo.use(built.connect({ ...element, signals }, controller.handle));
    // GTK emits close-request for the close button but not for our `close()`, so use our own event.
    this.#undo.use(controller.emitter.on("close-request", () => fire("close-request")));
    // Our listeners are disconnected before GTK emits destroy, so fire that handler from here.
    this.#undo.defer(() => {
      if (controller.ended) fire("destroy");
    });
  }

  #copyStyle(): void {
    const { handle } = this.#controller;
    const source = this.#source.peek;
    const list = gtkBuilder.gtk_widget_get_css_classes(source);
    const classes = readStrings(list).filter((name) => !AUTOMATIC_CLASSES.includes(name)).map(cString);
    gtkBuilder.g_strfreev(list);
    for (const name of classes) gtk.gtk_widget_add_css_class(handle.pointer, name);
    gtkBuilder.gtk_widget_set_name(handle.pointer, cString(plainProperty(source, "name") as string || null));
    this.#undo.defer(() => {
      if (handle.disposed) return;
      for (const name of classes) gtk.gtk_widget_remove_css_class(handle.pointer, name);
      gtkBuilder.gtk_widget_set_name(handle.pointer, null);
    });
  }

  #moveEventControllers(children: readonly Entry[]): void {
    const window = this.#controller.handle;
    for (const { handle } of children.filter(({ handle }) => isOneOf(handle.peek, "GtkEventController"))) {
      if (!gtk.gtk_event_controller_get_widget(handle.peek)) continue;
      const eventController = glib.g_object_ref(handle.peek);
      gtk.gtk_widget_remove_controller(this.#source.peek, eventController);
      gtk.gtk_widget_add_controller(window.pointer, eventController);
      const detach = (): void => {
        if (!window.disposed) gtk.gtk_widget_remove_controller(window.pointer, eventController);
      };
      this.#undo.use(new Handle(glib.g_object_ref(eventController), "widget", detach));
    }
  }

  // Reports each response of a GtkDialog as our window's "button" event.
  #reportResponses(built: Built, { element }: Entry): void {
    if (!isOneOf(this.#source.peek, "GtkDialog")) return;
    const actionWidgets = everyElement(element.source).filter(({ tag }) => tag === "action-widget");
    const ids = actionWidgets.map(({ text }) => text.trim());
    this.#undo.use(this.#source.connect("response", (emission) => {
      const button = gtkBuilder.gtk_dialog_get_widget_for_response(this.#source.peek, emission.integer(1));
      if (!button) return;
      const id = built.idOf(button) ?? "";
      this.#controller.emitter.emit("button", { label: labelOf(button) ?? id, index: Math.max(0, ids.indexOf(id)) });
    }));
  }

  #takeOut(property: string): Pointer {
    const widget = this.#keep(objectProperty(this.#source.peek, property));
    if (widget) setObjectProperty(this.#source.peek, property, null);
    return widget;
  }

  // Keeps a widget alive until this adoption ends, and returns it.
  #keep(widget: Pointer): Pointer {
    return widget && this.#undo.use(new Handle(glib.g_object_ref_sink(widget), "widget")).peek;
  }
}

// The widget that a GtkDialog focuses first. GTK skips labels, whose text would be selected, and prefers the default
// widget to other buttons.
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

// An invisible title bar, which keeps GTK from drawing its default one.
function noTitlebar(): Pointer {
  const bar = gtk.gtk_box_new(0, 0);
  gtk.gtk_widget_set_visible(bar, 0);
  return bar;
}

function labelOf(button: Pointer): string | undefined {
  const label = isOneOf(button, "GtkButton") ? readString(gtkBuilder.gtk_button_get_label(button)) : null;
  if (label === null) return undefined;
  const hasMnemonic = label !== "" && gtkBuilder.gtk_button_get_use_underline(button);
  return hasMnemonic ? label.replace(/_(.)/g, "$1") : label;
}
