// Parses XML into a tree, and writes a tree as XML. GtkBuilder gets only XML written from the tree, so nothing in a
// file can reach GTK without passing our checks. Needs no display.

/** An element. Its text and its children are kept apart, as no element of a ui mixes the two. */
export interface XmlElement {
  tag: string;
  readonly attributes: Map<string, string>;
  children: XmlElement[];
  text: string;
  readonly line: number;
  /** The line of its closing tag. */
  endLine: number;
}

/** Makes the error for a line. */
export type Fail = (line: number | undefined, problem: string) => Error;

/** Room for the deepest nesting of objects, where each object may need four elements to contain the next. */
const MAX_NESTING = 272;
const NAME = String.raw`[^\s<>/!?="'&]+`;
const PIECE = new RegExp(
  [
    String.raw`<!--[^]*?-->|<\?[^]*?\?>|<!DOCTYPE[^>]*>`,
    String.raw`<!\[CDATA\[(?<data>[^]*?)\]\]>`,
    String.raw`</(?<closing>${NAME})\s*>`,
    String.raw`<(?<opening>${NAME})(?<attributes>(?:\s+${NAME}\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(?<empty>/?)>`,
    String.raw`(?<text>[^<]+)`,
  ].join("|"),
  "y",
);
const ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const ENTITIES = new Map([["amp", "&"], ["lt", "<"], ["gt", ">"], ["quot", '"'], ["apos", "'"]]);

/** A new element. */
export function element(tag: string, attributes: Record<string, string>, children: XmlElement[], line = 1): XmlElement {
  return { tag, attributes: new Map(Object.entries(attributes)), children, text: "", line, endLine: line };
}

/** The top-level elements of some XML. `line` is the number of its first line. Throws what `fail` makes. */
export function parseXml(source: string, fail: Fail, line = 1): XmlElement[] {
  const open = [element("", {}, [])];
  for (let at = 0; at < source.length;) {
    PIECE.lastIndex = at;
    const match = PIECE.exec(source);
    if (!match) throw fail(line, `this is not well-formed XML, from ${JSON.stringify(source.slice(at, at + 24))} on`);
    const { data, closing, opening, attributes, empty, text } = match.groups as Record<string, string | undefined>;
    const parent = open[open.length - 1];
    if (opening) {
      const made = element(opening, {}, [], line);
      for (const [, name, double, single] of attributes?.matchAll(ATTRIBUTE) ?? []) {
        if (made.attributes.has(name)) throw fail(line, `<${opening}> has the attribute ${name} twice`);
        made.attributes.set(name, unescape(double ?? single, line, fail));
      }
      parent.children.push(made);
      if (!empty) open.push(made);
      if (open.length > MAX_NESTING) throw fail(line, "elements are nested too deeply");
    } else if (closing) {
      const expected = parent.tag ? `</${parent.tag}>` : "nothing";
      if (closing !== parent.tag) throw fail(line, `found </${closing}> where ${expected} is to be closed`);
      parent.endLine = line;
      open.pop();
    } else parent.text += data ?? unescape(text ?? "", line, fail);
    line += match[0].split("\n").length - 1;
    at += match[0].length;
  }
  const unclosed = open[open.length - 1];
  if (unclosed.tag) throw fail(unclosed.line, `this <${unclosed.tag}> is never closed`);
  if (unclosed.text.trim()) throw fail(line, "there is text outside the elements");
  return unclosed.children;
}

/**
 * An element as XML in which each tag is on the line that it came from, so the lines in GTK's errors are the user's.
 */
export function formatXml(root: XmlElement): string {
  let present = 1;
  // The line breaks that bring the output to a line. They go inside tags, where they do not change any text.
  const reach = (line: number): string => {
    const breaks = Math.max(0, line - present);
    present += breaks;
    return "\n".repeat(breaks);
  };
  const format = ({ tag, attributes, children, text, line, endLine }: XmlElement): string => {
    const written = [...attributes].map(([name, value]) => ` ${name}="${escapeXml(value)}"`).join("");
    const start = `<${tag}${written}${reach(line)}>`;
    const inside = children.length > 0 ? children.map(format).join("") : escapeXml(text);
    return `${start}${inside}</${tag}${reach(endLine)}>`;
  };
  return format(root);
}

/** An element and all of its descendants. */
export function everyElement(root: XmlElement, found: XmlElement[] = []): XmlElement[] {
  found.push(root);
  for (const child of root.children) everyElement(child, found);
  return found;
}

function escapeXml(text: string): string {
  return text.replace(/[&<>"\n\t\r]/g, (each) => `&#${each.charCodeAt(0)};`);
}

function unescape(text: string, line: number, fail: Fail): string {
  return text.replace(
    /&(?:#(x[\da-fA-F]+|\d+);|(\w+);)?/g,
    (whole, code: string | undefined, name = "", at: number) => {
      // A leading 0 turns "x41" into the hexadecimal "0x41", and leaves a decimal number as it is.
      const point = code === undefined ? 0 : Number(`0${code}`);
      const character = point > 0 && point <= 0x10ffff ? String.fromCodePoint(point) : ENTITIES.get(name);
      if (character?.isWellFormed()) return character;
      throw fail(line + text.slice(0, at).split("\n").length - 1, `${whole} stands for no character. Write & as &amp;`);
    },
  );
}
