// Reads the outline of GtkBuilder XML, to refuse what would crash GtkBuilder or have it call C functions by name.
// Whether the XML is well formed is left to GtkBuilder. It needs no display.

/** An `<object>` element. */
export interface ObjectElement {
  readonly className: string;
  readonly id: string;
  /** Whether the id is the author's, and not one that was added. */
  readonly named: boolean;
  readonly line: number;
  readonly parent: ObjectElement | undefined;
  /** Its `<property>` elements, with dashes in their names. */
  readonly properties: { name: string; text: string; line: number }[];
}

/** The objects in some XML, and the XML with an id on each of them. */
export interface Outline {
  readonly xml: string;
  readonly objects: readonly ObjectElement[];
}

type Fail = (line: number, problem: string) => Error;

// GTK measures and draws by recursion, on JavaScript's stack, and in time that can double with each level.
const MAX_DEPTH = 64;
const MAX_OBJECTS = 10_000;
const TAG =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<(\/?)([^\s<>/!?]+)((?:"[^"<]*"|'[^'<]*'|[^<>"'])*)>([^<]*)/g;
const ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
// Properties through which one object holds another, where most others only refer to it.
const HOLDS = /(^|-)(child|model|popover|paintable|content)$|^(label|title|start|end|center)-widget$/;

/** Reads the outline. `rewrite` may give a property another text. Throws what `fail` makes. */
export function readOutline(
  source: string,
  fail: Fail,
  rewrite?: (object: ObjectElement, property: ObjectElement["properties"][number]) => string | undefined,
): Outline {
  const objects: ObjectElement[] = [];
  const open: (ObjectElement | undefined)[] = [];
  let [line, counted] = [1, 0];
  const xml = source.replace(
    TAG,
    (whole: string, closing: string, tag = "", rest: string, text: string, at: number) => {
      if (!tag) return whole;
      for (; counted < at; counted++) if (source[counted] === "\n") line++;
      if (closing) return (open.pop(), whole);
      const attributes = new Map(rest.matchAll(ATTRIBUTE).map(([, name, a, b]) => [name, unescape(a ?? b)]));
      const refusal = refusalOf(tag, attributes);
      if (refusal) throw fail(line, refusal);
      const parent = open.findLast(Boolean);
      let object: ObjectElement | undefined;
      if (tag === "object") {
        const id = attributes.get("id") ?? `gtkwin-object-${objects.length}`;
        const className = attributes.get("class") ?? "";
        object = { className, id, named: attributes.has("id"), line, parent, properties: [] };
        if (objects.push(object) > MAX_OBJECTS) {
          throw fail(
            line,
            `there are too many objects: the limit is ${MAX_OBJECTS}`,
          );
        }
      } else if (tag === "property") {
        const name = attributes.get("name")?.replaceAll("_", "-") ?? "";
        const property = { name, text: unescape(text).trim(), line };
        parent?.properties.push(property);
        const other = parent && rewrite?.(parent, property)?.replace(/[&<>\n]/g, (each) => `&#${each.charCodeAt(0)};`);
        // The line breaks go into the tag, so that later lines keep their numbers.
        if (other) whole = `<property${rest}${text.replace(/[^\n]/g, "")}>${other}`;
      }
      if (!rest.endsWith("/") && open.push(object) > 4 * MAX_DEPTH) throw fail(line, tooDeep());
      return object && !object.named ? `<object id="${object.id}"${rest}>${text}` : whole;
    },
  );
  checkNesting(objects, fail);
  return { xml, objects };
}

function refusalOf(tag: string, attributes: Map<string, string>): string | undefined {
  if (tag === "signal") return "<signal> names a C function. Remove it, and listen with widget(id).on()";
  if (tag === "closure" || attributes.has("type-func")) return "<closure> and type-func name a C function. Remove it";
  if (tag === "template") return "<template> needs a class written in C. Use <object>";
  if (tag === "property" && attributes.get("name") === "bytes") return "XML inside XML is not supported";
  return undefined;
}

function checkNesting(objects: readonly ObjectElement[], fail: Fail): void {
  const byId = new Map(objects.map((object) => [object.id, object]));
  const holders = new Map(objects.map((object) => [object, object.parent ? [object.parent] : []]));
  for (const object of objects) {
    for (const { name, text } of object.properties) {
      const held = HOLDS.test(name) ? byId.get(text) : undefined;
      if (held) holders.get(held)?.push(object);
    }
  }
  const depths = new Map<ObjectElement, number>();
  const depthOf = (object: ObjectElement, steps: number): number => {
    if (depths.get(object) === 0) throw fail(object.line, `this ${object.className} is inside itself`);
    if (!depths.has(object) && steps <= MAX_DEPTH) {
      depths.set(object, 0);
      depths.set(object, 1 + Math.max(0, ...holders.get(object)?.map((holder) => depthOf(holder, steps + 1)) ?? []));
    }
    const depth = depths.get(object) ?? Infinity;
    if (depth > MAX_DEPTH) throw fail(object.line, tooDeep());
    return depth;
  };
  for (const object of objects) depthOf(object, 1);
}

function tooDeep(): string {
  return `objects are nested too deeply: the limit is ${MAX_DEPTH}`;
}

function unescape(text: string): string {
  const named: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
  return text.replace(/&(?:#(x[\da-f]+|\d+)|(amp|lt|gt|quot|apos));/gi, (whole, code?: string, name = "") => {
    const point = Number(`0${code}`);
    return named[name] ?? (point <= 0x10ffff ? String.fromCodePoint(point) : whole);
  });
}
