import { cString, readString } from "../../../ffi/mod.ts";
import type { OwnController } from "../../core/own_controller.ts";
import { GtkwinError, invalid, quote } from "../../model/errors.ts";
import type { ContentEvents } from "../../model/events.ts";
import { boolean, text } from "../../model/options/kinds.ts";
import { suggestion } from "../../model/suggest.ts";
import { takeString } from "../../runtime/c_values.ts";
import { Handle } from "../../runtime/handle.ts";
import { gio } from "../../runtime/socket.ts";
import { gtkBuilder } from "../objects.ts";
import type { Blueprint } from "./blueprint.ts";
import type { XmlElement } from "./xml.ts";

type Pointer = Deno.PointerValue;
type Target = ContentEvents["action"]["target"];

/**
 * Something that menu items, buttons and shortcuts of a `ui` can do: a `GSimpleAction`. It fires the window's
 * `"action"` event, and lasts as long as the window. It works on every backend.
 */
export interface Action {
  /** Its name with its prefix, as in `win.save`. */
  readonly name: string;
  /** While it is `false`, all that leads to the action is insensitive. Calls `g_simple_action_set_enabled`. */
  enabled: boolean;
  /**
   * A boolean gives it a check mark, which each use flips. For an action with targets, it is the chosen target, as with
   * radio buttons. `null` is neither. Calls `g_simple_action_set_state`.
   */
  state: boolean | string | null;
}

/** How some XML uses an action. */
interface Use {
  name: string;
  /** The `GVariant` type of its target, such as `s` for a string, or `null` if it has no target. */
  parameter: string | null;
  /**
   * Whether a check button, toggle button or switch uses the action. Those do nothing unless the action has a state.
   */
  checks: boolean;
}

const NAME = /^([A-Za-z][A-Za-z0-9-]*)\.([A-Za-z0-9.-]+)$/;
/** The prefixes of the actions that `GtkWindow` provides itself. */
const BUILT_IN = ["window", "default"];

/** The actions of a window. One is created for each action name in its ui. */
export class Actions {
  readonly #controller: OwnController;
  readonly #groups = new Map<string, Handle>();
  readonly #actions = new Map<string, WindowAction>();

  constructor(controller: OwnController) {
    this.#controller = controller;
  }

  /** The action with a name such as `win.save`. Throws `not-found`. */
  find(name: string): Action {
    const action = this.#actions.get(name);
    if (action) return action;
    throw new GtkwinError(
      "not-found",
      `The ui names no action ${quote(name)}.${suggestion(name, this.#actions.keys())}`,
    );
  }

  /**
   * Creates the actions that some XML names. An existing action is kept, unless it needs another target type or a
   * state.
   */
  provide(blueprint: Blueprint): void {
    const uses = Map.groupBy(blueprint.elements().flatMap(usesIn), ({ name }) => name);
    for (const [name, all] of uses) this.ensure({ ...all[0], name, checks: all.some(({ checks }) => checks) });
  }

  /** Creates one action, or adapts the existing one to this use. */
  ensure({ name, parameter, checks }: Use): void {
    const [, prefix, unprefixedName] = NAME.exec(name) ?? [];
    if (!prefix || BUILT_IN.includes(prefix)) return;
    const make = (): WindowAction =>
      new WindowAction(this.#controller, name, (action) => this.#install(prefix, action), unprefixedName);
    WindowAction.adapt(this.#actions.getOrInsertComputed(name, make), parameter, checks);
  }

  #install(prefix: string, action: Pointer): void {
    const { handle } = this.#controller;
    const group = this.#groups.getOrInsertComputed(prefix, () => {
      const made = new Handle(gtkBuilder.g_simple_action_group_new(), "window");
      handle.own(made);
      gtkBuilder.gtk_widget_insert_action_group(handle.pointer, cString(prefix), made.peek);
      return made;
    });
    gtkBuilder.g_action_map_add_action(group.pointer, action);
  }
}

class WindowAction implements Action {
  readonly name: string;
  readonly #controller: OwnController;
  readonly #unprefixedName: string;
  readonly #install: (action: Pointer) => void;
  #made: { handle: Handle; owned: Disposable } | undefined;
  #parameter: string | null = null;
  #state: Action["state"] = null;
  #enabled = true;

  constructor(controller: OwnController, name: string, install: (action: Pointer) => void, unprefixedName: string) {
    this.#controller = controller;
    this.name = name;
    this.#install = install;
    this.#unprefixedName = unprefixedName;
  }

  get enabled(): boolean {
    this.#controller.assertAlive();
    return this.#enabled;
  }

  set enabled(given: boolean) {
    this.#controller.assertAlive();
    this.#enabled = boolean.check(given, "enabled");
    if (this.#made) gtkBuilder.g_simple_action_set_enabled(this.#made.handle.pointer, Number(this.#enabled));
  }

  get state(): Action["state"] {
    this.#controller.assertAlive();
    return this.#state;
  }

  set state(given: Action["state"]) {
    this.#controller.assertAlive();
    if (given !== null && this.#parameter !== null && this.#parameter !== "s") {
      throw invalid(`Cannot give ${quote(this.name)} a state: its targets are not texts.`);
    }
    const kind = this.#parameter ? text() : boolean;
    const state = given === null ? null : kind.check(given, `The state of ${this.name}`);
    const sameKind = state !== null && this.#state !== null;
    this.#state = state;
    if (sameKind && this.#made) gtkBuilder.g_simple_action_set_state(this.#made.handle.pointer, variantOf(state));
    else this.#make();
  }

  // Static, so that the `Action` objects that users get have no such method.
  static adapt(action: WindowAction, parameter: string | null, checks: boolean): void {
    action.#adapt(parameter, checks);
  }

  #adapt(parameter: string | null, checks: boolean): void {
    const state = checks ? initialState(parameter) : null;
    if (this.#made && parameter === this.#parameter && (this.#state !== null || state === null)) return;
    this.#parameter = parameter;
    this.#state = state;
    this.#make();
  }

  // Creates the GSimpleAction, or replaces it: GLib fixes an action's target type, and whether it has a state, at
  // creation.
  #make(): void {
    this.#made?.owned[Symbol.dispose]();
    const name = cString(this.#unprefixedName);
    const type = this.#parameter ? gtkBuilder.g_variant_type_new(cString(this.#parameter)) : null;
    const state = this.#state;
    const pointer = state === null
      ? gtkBuilder.g_simple_action_new(name, type)
      : gtkBuilder.g_simple_action_new_stateful(name, type, variantOf(state));
    if (type) gtkBuilder.g_variant_type_free(type);
    const handle = new Handle(pointer, "window");
    this.#made = { handle, owned: this.#controller.handle.own(handle) };
    gtkBuilder.g_simple_action_set_enabled(pointer, Number(this.#enabled));
    handle.connect("activate", (emission) => this.#activated(targetOf(emission.pointer(1))));
    this.#install(pointer);
  }

  #activated(target: Target): void {
    if (this.#state !== null) this.state = typeof this.#state === "boolean" ? !this.#state : String(target);
    this.#controller.emitter.emit("action", { name: this.name, target });
  }
}

// The first state of a check or radio button's action: off without a target, and no choice yet with text targets.
function initialState(parameter: string | null): Action["state"] {
  if (parameter === "s") return "";
  return parameter ? null : false;
}

// The action that a menu item, a widget or a shortcut names, as a list of one or none.
function usesIn({ tag, attributes, children }: XmlElement): Use[] {
  const child = (kind: string, name: string): XmlElement | undefined =>
    children.find((each) => each.tag === kind && each.attributes.get("name")?.replaceAll("_", "-") === name);
  if (tag === "item" || tag === "submenu") {
    const name = child("attribute", "action")?.text.trim();
    const target = child("attribute", "target");
    const type = target?.attributes.get("type") ?? "s";
    const parameter = target && gtkBuilder.g_variant_type_string_is_valid(cString(type)) ? type : null;
    return name ? [{ name, parameter, checks: false }] : [];
  }
  const shortcut = /^action\((.*)\)$/.exec(child("property", "action")?.text.trim() ?? "")?.[1];
  const name = shortcut ?? child("property", "action-name")?.text.trim();
  const target = child("property", shortcut ? "arguments" : "action-target")?.text;
  const checks = /^Gtk(CheckButton|ToggleButton|Switch)$/.test(attributes.get("class") ?? "");
  return name ? [{ name, parameter: target ? typeOfText(target) : null, checks }] : [];
}

function typeOfText(written: string): string | null {
  const value = gio.g_variant_parse(null, cString(written), null, null, null);
  if (!value) return null;
  const type = readString(gio.g_variant_get_type_string(value));
  gio.g_variant_unref(value);
  return type;
}

function variantOf(state: boolean | string): Pointer {
  return typeof state === "string"
    ? gio.g_variant_new_string(cString(state))
    : gtkBuilder.g_variant_new_boolean(Number(state));
}

function targetOf(value: Pointer): Target {
  if (!value) return null;
  const type = readString(gio.g_variant_get_type_string(value)) ?? "";
  if (type === "s") return readString(gio.g_variant_get_string(value, null));
  const printed = takeString(gio.g_variant_print(value, 0));
  if (type === "b") return printed === "true";
  // The letters of GVariant's integer and floating-point types.
  const isNumber = /^[ynqiuxtd]$/.test(type);
  return isNumber ? Number(printed) : printed;
}
