import { preprocessedHeaders, prototypeListing } from "./compiler.ts";

/** A C function's types, as the headers spell them. */
export interface Prototype {
  result: string;
  parameters: string[];
  variadic: boolean;
}

function splitParameters(list: string): string[] {
  // A function pointer has commas of its own, and all that matters of it is that it is a pointer.
  while (list.includes("(")) list = list.replace(/\([^()]*\)/g, "*");
  return list === "void" || list.startsWith("/*") ? [] : list.split(",").map((type) => type.trim());
}

function parsePrototype(line: string): [string, Prototype][] {
  const match = /\*\/ extern ([^(]*?) ?(\w+) \((?!\*)(.*)\);$/.exec(line);
  if (!match) return [];
  const parameters = splitParameters(match[3]);
  const variadic = parameters.at(-1) === "...";
  return [[match[2], { result: match[1], parameters: variadic ? parameters.slice(0, -1) : parameters, variadic }]];
}

/** Every function that the headers declare and do not define inline. */
export const prototypes: Map<string, Prototype> = new Map(prototypeListing().split("\n").flatMap(parsePrototype));

const text = preprocessedHeaders();

/** Every word in the headers: a name that is not among them would not compile. */
export const identifiers: Set<string> = new Set(text.match(/\w+/g));

/** The names of enumeration types, which C does not tell from integers. */
export const enumerations: Set<string> = new Set(
  [...text.matchAll(/typedef\s+enum\b[^{;]*\{[^}]*\}[^;]*?(\w+)\s*(?:__attribute__[^;]*)?;/g)].map((match) => match[1]),
);
