import { checkLengths, type Declaration, declarationsIn, hasVariable, Variables } from "./declarations.ts";
import { addressIn, type Fail, type Place, split, type Statement, type Token, withoutSpace } from "./tokens.ts";

// Rewrites a style sheet so that nothing in it reaches beyond one window. It needs no display.

/** What {@linkcode scopeCss} needs from its caller. */
export interface Scoping {
  /** The window's class, which also goes before the names of colours and keyframes, as those are display-wide. */
  scope: string;
  /** Whether the theme defines variables. */
  themeHasVariables: boolean;
  /** Returns the absolute form of what a `url()` holds, or throws. */
  resolveUrl(address: string, base: string): string;
  /** Throws unless this is GTK 4.`minor` or newer. */
  requireGtk(minor: number, what: string, place: Place): void;
  fail: Fail;
}

/** A rewritten sheet. */
export interface Scoped {
  tokens: Token[];
  /** A rule for each value that variables can give a property, for GTK to check. It ignores a bad variable silently. */
  trials: Token[];
}

// The minor versions of GTK 4 that added CSS variables and @media.
const VARIABLES_SINCE = 16;
const MEDIA_SINCE = 20;
const AT_RULES = ["@define-color", "@keyframes", "@media"];

// One value that a declaration can have, with its variables expanded.
interface Reading {
  declaration: Declaration;
  value: Token[];
}

/** Confines a sheet to one window. Throws what `fail` makes for anything that cannot be confined. */
export function scopeCss(sheet: readonly Statement[], scoping: Scoping): Scoped {
  const { fail } = scoping;
  const statements = withoutMedia(sheet, scoping);
  const declarations = statements.flatMap(({ body }) => declarationsIn(body));
  const firstWithVariable = declarations.find(hasVariable);
  if (firstWithVariable) scoping.requireGtk(VARIABLES_SINCE, "CSS variables need", firstWithVariable.name.place);
  const variables = new Variables(declarations, scoping.themeHasVariables, fail);
  const readings = declarations.flatMap((declaration) => {
    const values = hasVariable(declaration) ? variables.readings(declaration) : [declaration.value];
    return values.map((value) => ({ declaration, value }));
  });
  for (const { declaration, value } of readings) checkLengths(declaration, value, fail);
  rewriteNamesAndUrls(statements, readings, scoping);
  const tried = readings.filter(({ declaration }) =>
    hasVariable(declaration) && !declaration.property.startsWith("--")
  );
  return { tokens: confine(sheet, scoping), trials: tried.flatMap(trialOf) };
}

// Puts the window's class before the names of colours and keyframes, and makes each url() absolute. Changes the tokens.
function rewriteNamesAndUrls(statements: readonly Statement[], readings: readonly Reading[], scoping: Scoping): void {
  const { scope } = scoping;
  const namesAfter = (keyword: string): Token[] =>
    statements.map(({ head }) => withoutSpace(head)).flatMap(([first, name]) =>
      first?.text === keyword && name ? [name] : []
    );
  const colors = namesAfter("@define-color");
  const animations = namesAfter("@keyframes");
  const colorNames = new Set(colors.map(({ text }) => text));
  const animationNames = new Set(animations.map(({ text }) => text));
  const animated = readings.filter(({ declaration }) => /^animation(-name)?$/.test(declaration.property))
    .flatMap(({ value }) => value.filter(({ text }) => animationNames.has(text)));
  for (const token of statements.flatMap(({ head, body }) => [...head, ...body])) {
    if (token.text[0] === "@" && colorNames.has(token.text.slice(1))) token.text = `@${scope}-${token.text.slice(1)}`;
    if (/^url\(/i.test(token.text)) token.text = `url("${resolved(token, scoping)}")`;
  }
  for (const token of new Set([...colors, ...animations, ...animated])) token.text = `${scope}-${token.text}`;
}

// The statements of a sheet, with each @media replaced by the statements inside it. Refuses unknown at-rules.
function withoutMedia(statements: readonly Statement[], scoping: Scoping): Statement[] {
  return statements.flatMap((statement) => {
    const [first] = withoutSpace(statement.head);
    if (first?.text[0] === "@" && !AT_RULES.includes(first.text)) {
      throw scoping.fail(
        first.place,
        `gtkwin refuses ${first.text} here. It can confine ${AT_RULES.join(", ")} and @import to one window`,
      );
    }
    if (first?.text !== "@media") return [statement];
    scoping.requireGtk(MEDIA_SINCE, "@media needs", first.place);
    return withoutMedia(split(statement.body.slice(1, -1), scoping.fail), scoping);
  });
}

function confine(statements: readonly Statement[], scoping: Scoping): Token[] {
  return statements.flatMap(({ head, body }) => {
    const keyword = withoutSpace(head)[0]?.text ?? "";
    if (keyword[0] !== "@") return [scopeSelectors(head, withoutSpace([...head, ...body])[0].place, scoping), ...body];
    // A body that is no block is only a semicolon.
    const isMediaBlock = keyword === "@media" && body.length >= 2;
    if (!isMediaBlock) return [...head, ...body];
    return [...head, body[0], ...confine(split(body.slice(1, -1), scoping.fail), scoping), ...body.slice(-1)];
  });
}

// Each selector becomes two: one for what is inside the window, and one whose first part is the window itself.
function scopeSelectors(head: readonly Token[], place: Place, { scope, fail }: Scoping): Token {
  // `first` is a selector up to its first combinator (a space, >, + or ~), and `rest` is all from there on.
  const selectors = [{ first: "", rest: "" }];
  let depth = 0;
  for (const { text } of head) {
    const selector = selectors[selectors.length - 1];
    depth += Number(text === "(") - Number(text === ")");
    if (depth === 0 && text === ",") selectors.push({ first: "", rest: "" });
    else if (!selector.first && text === " ") continue;
    else if (selector.rest || (depth === 0 && /^[ >+~]/.test(text))) selector.rest += text;
    else selector.first += text;
  }
  if (selectors.some(({ first }) => !first)) throw fail(place, "expected a selector");
  return {
    text: selectors.map(({ first, rest }) => `.${scope} ${first}${rest},${first}.${scope}${rest}`).join(","),
    place,
  };
}

function resolved({ text, place }: Token, { resolveUrl, fail }: Scoping): string {
  try {
    return resolveUrl(addressIn(text), place.base);
  } catch (error) {
    throw fail(place, (error as Error).message);
  }
}

function trialOf({ declaration: { property, name }, value }: Reading): Token[] {
  return [{ text: `trial { ${property}:${value.map(({ text }) => text).join("")}; }`, place: name.place }];
}
