import { cString, glib, gtk, readString, structs, WidgetEnums } from "../../../ffi/mod.ts";
import type { OwnController } from "../../core/own_controller.ts";
import { GtkwinError, invalid } from "../../model/errors.ts";
import { readTextFile, showPath } from "../../model/files.ts";
import { MAX_TEXT_BYTES } from "../../model/options/content.ts";
import { takeString } from "../../runtime/c_values.ts";
import { Handle } from "../../runtime/handle.ts";
import type { Emission } from "../../runtime/signals.ts";
import { gtkVersion, onShutdown, runtime } from "../../runtime/start.ts";
import { whenSafe } from "../column.ts";
import { loadImage } from "../image/image.ts";
import { adwaitaIsLoaded } from "../ui/classes.ts";
import { urlOf, withImports } from "./imports.ts";
import { scopeCss } from "./scope.ts";
import { format, type Place, type Token } from "./tokens.ts";

const styles = new Set<Style>();
let lastScope = 0;

/** Makes a `GtkCssProvider` whose rules apply to one window only. Throws `invalid` with the file and line. */
export function loadCss(source: string | URL, controller: OwnController): Handle {
  // A string names a file if it has no brace or line break, and starts with "/" (but not "/*") or ends in ".css".
  const isFile = source instanceof URL || /^(\/(?!\*)[^{\n]*|[^{\n]*\.css)$/i.test(source);
  const text = isFile ? readTextFile(source, "the CSS", MAX_TEXT_BYTES) : source.replace(/^\ufeff/, "");
  const base = isFile ? fileUri(source) : uriOf(".") + "/";
  const statements = withImports(text, { sheet: isFile ? showPath(source) : "css", base }, fail);
  const { scope } = controller.use(Style);
  const { tokens, trials } = scopeCss(statements, {
    scope,
    themeHasVariables: adwaitaIsLoaded(),
    resolveUrl,
    requireGtk,
    fail,
  });
  // `trials` has a rule for each value that a variable can give a property. Parse them only for GTK's errors.
  if (trials.length > 0) createProvider(trials)[Symbol.dispose]();
  return createProvider(tokens);
}

function fail({ sheet, line }: Place, problem: string): Error {
  return invalid(`${sheet}:${line}: ${problem.replace(/\.$/, "")}.`);
}

function resolveUrl(address: string, base: string): string {
  const url = urlOf(address, base);
  if (url?.protocol !== "file:") throw invalid("url() must name an image file");
  // Load the image once as a check. GTK loads it only when it draws, with no size limit and no way to report a failure.
  loadImage(url, "the image")[Symbol.dispose]();
  return url.href;
}

function requireGtk(minor: number, what: string, place: Place): void {
  if (gtkVersion()[1] >= minor) return;
  const { message } = fail(place, `${what} GTK 4.${minor} or newer, and this is ${gtkVersion().join(".")}`);
  throw new GtkwinError("unsupported", message);
}

function createProvider(tokens: readonly Token[]): Handle {
  const { text, places } = format(tokens);
  const provider = new Handle(gtk.gtk_css_provider_new(), "style sheet");
  let failure: Error | undefined;
  // The handler stays connected, because GTK warns of any later parsing error that has no handler.
  provider.connect("parsing-error", (emission) => {
    failure ??= parseError(emission, places);
  });
  gtk.gtk_css_provider_load_from_data(provider.peek, cString(text), -1n);
  if (!failure) return provider;
  provider[Symbol.dispose]();
  throw failure;
}

/** Keeps a window's style sheet. GTK has sheets only for a whole display, so its rules name a class of the window's. */
export class Style implements Disposable {
  /** The CSS class that only this window has. */
  readonly scope: string = `gtkwin-${++lastScope}`;
  readonly #controller: OwnController;
  #wanted: Handle | null = null;
  #installed: Handle | null = null;

  constructor(controller: OwnController) {
    this.#controller = controller;
    // Remove every sheet at shutdown. GDK's display outlives a Deno isolate, and the next isolate reuses the class
    // names.
    const isFirstStyle = lastScope === 1;
    if (isFirstStyle) onShutdown(() => styles.forEach((style) => style[Symbol.dispose]()));
    styles.add(this);
  }

  /** Takes ownership of a provider and applies it. `null` removes the style sheet. */
  replace(provider: Handle | null): void {
    if (this.#wanted !== this.#installed) this.#wanted?.[Symbol.dispose]();
    this.#wanted = provider;
    whenSafe(this.#controller, () => this.#sync());
  }

  [Symbol.dispose](): void {
    styles.delete(this);
    this.#uninstall();
    this.#wanted?.[Symbol.dispose]();
  }

  #sync(): void {
    if (this.#wanted === this.#installed) return;
    this.#uninstall();
    if (!this.#wanted) return;
    this.#installed = this.#wanted;
    gtk.gtk_widget_add_css_class(this.#controller.handle.pointer, cString(this.scope));
    const priority = WidgetEnums.GTK_STYLE_PROVIDER_PRIORITY_APPLICATION;
    gtk.gtk_style_context_add_provider_for_display(runtime().display, this.#installed.peek, priority);
  }

  #uninstall(): void {
    if (!this.#installed) return;
    gtk.gtk_style_context_remove_provider_for_display(runtime().display, this.#installed.peek);
    this.#installed[Symbol.dispose]();
    this.#installed = null;
  }
}

function parseError(emission: Emission, places: readonly Place[]): Error | undefined {
  const error = emission.pointer(2);
  const start = gtk.gtk_css_section_get_start_location(emission.pointer(1));
  if (!error || !start) return undefined;
  const fields = new Deno.UnsafePointerView(error);
  // Ignore GTK's mere warnings, such as that for a last declaration with no semicolon.
  if (fields.getUint32(structs.GError.fields.domain) === gtk.gtk_css_parser_warning_quark()) return undefined;
  const line = new Deno.UnsafePointerView(start).getUint32(structs.GtkCssLocation.fields.lines);
  return fail(
    places[Math.min(line, places.length - 1)],
    readString(fields.getPointer(structs.GError.fields.message)) ?? "not valid",
  );
}

function fileUri(file: string | URL): string {
  return file instanceof URL ? file.href : uriOf(file);
}

// GLib resolves a relative path here, because asking Deno for the working directory needs a permission.
function uriOf(path: string): string {
  using file = new Handle(glib.g_file_new_for_path(cString(path)), "file");
  return takeString(glib.g_file_get_uri(file.peek)) ?? "";
}
