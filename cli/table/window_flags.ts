import { type Kind, mustBe, parseNumber } from "../../api/model/options/kinds.ts";
import { optionGroups, QUESTION_CONTENT, windowOptions } from "../../api/model/options/table.ts";
import type { Command } from "./command.ts";
import { type Param, type Params, selector } from "./params.ts";

/** A flag that gives two options at once, as --size gives the width and the height. */
function pair(placeholder: "WxH" | "X,Y", into: [string, string], help: string): Param {
  const kinds = into.map((name) => (windowOptions as Params)[name].kind);
  const kind: Kind = {
    placeholder,
    nullable: kinds.every(({ nullable }) => nullable),
    parse: (word) => word,
    check(value, name) {
      if (value === null) return [null, null];
      const halves = String(value).split(placeholder === "WxH" ? /x/i : ",");
      const example = placeholder === "WxH" ? "400x300" : "40,40";
      if (halves.length !== 2) throw mustBe(name, `${placeholder}, such as ${example}`, value);
      const letters = placeholder.split(/[x,]/);
      return halves.map((half, index) => kinds[index].check(parseNumber(half), `${letters[index]} in ${name}`));
    },
  };
  return { kind, into, local: true, help };
}

const { wmClass } = windowOptions;

const shorthands: Readonly<Record<string, Params>> = {
  Placement: {
    size: pair("WxH", ["width", "height"], "Width and height, in pixels or percent"),
    position: pair("X,Y", ["x", "y"], "Top-left corner of the frame, in pixels or percent"),
  },
  Constraints: {
    minSize: pair("WxH", ["minWidth", "minHeight"], "Least size"),
    maxSize: pair("WxH", ["maxWidth", "maxHeight"], "Greatest size"),
    baseSize: pair("WxH", ["baseWidth", "baseHeight"], "Size that increments count from"),
    increment: pair("WxH", ["widthIncrement", "heightIncrement"], "Steps that the size changes by"),
  },
  Hints: {
    class: {
      kind: { ...wmClass.kind, check: (value, name) => [wmClass.kind.check(value, name)] },
      into: ["wmClass"],
      local: true,
      help: "The same as --wm-class",
    },
  },
};

// The flag of an option. Where the library takes a window object, the flag takes a `WIN`.
function asParam(spec: Param): Param {
  if (spec === windowOptions.ui) return { ...spec, takesXml: true };
  if (!spec.window) return spec;
  const check = (value: unknown, name: string): unknown => value === null ? null : selector.check(value, name);
  return { ...spec, kind: { ...selector, nullable: true, check } };
}

/** The flags of `open` and `set` that stand for window options, under their headings. */
export const windowFlagGroups: Readonly<Record<string, Params>> = Object.fromEntries(
  Object.entries(optionGroups).map(([heading, specs]) => {
    const typable = Object.entries(specs).filter(([, { flag }]) => flag !== false);
    return [heading, {
      ...shorthands[heading],
      ...Object.fromEntries(typable.map(([name, spec]) => [name, asParam(spec)])),
    }];
  }),
);

/** The same flags in one table. */
export const windowFlags: Params = Object.assign({}, ...Object.values(windowFlagGroups));

/** The window flags that a command takes, by its entry's `windowOptions`. */
export function windowFlagsFor(which: Command["windowOptions"], flags: Params = windowFlags): Params {
  // `true` is every flag, "question" all but a question's own content, and "foreign" those that suit any window.
  if (typeof which !== "string") return which ? flags : {};
  const isTaken = ([name, { foreign, into }]: [string, Param]): boolean => {
    if (which === "question") return !QUESTION_CONTENT.some((own) => own === name);
    return into?.every((each) => windowFlags[each].foreign) ?? Boolean(foreign);
  };
  return Object.fromEntries(Object.entries(flags).filter(isTaken));
}
