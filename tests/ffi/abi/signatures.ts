import type { FunctionClaim } from "./claims.ts";
import { evaluate } from "./compiler.ts";
import { enumerations, prototypes } from "./headers.ts";

const POINTERS = ["pointer", "buffer", "function"];
const ALIASES: Record<string, string> = { usize: "u64", isize: "i64" };

/** Results of gcc's `__builtin_classify_type`. */
const CLASSES: Record<string, string> = { 1: "integer", 5: "pointer", 8: "real", 12: "struct" };

const classOf = (type: string) => `__builtin_classify_type(*(${type} *) 0)`;
const isSigned = (type: string) =>
  `_Generic(*(${type} *) 0, char: (char) -1 < 0, signed char: 1, short: 1, int: 1, long: 1, long long: 1, default: 0)`;
const isBool = (type: string) => `__builtin_types_compatible_p(${type}, _Bool)`;

/** Asks the compiler about C types, and returns for each the FFI types that pass it correctly. */
function ffiTypes(types: string[]): (type: string) => string[] {
  const plain = types.filter((type) => type !== "void" && !type.includes("*"));
  const facts = evaluate(plain.flatMap((type) => [classOf(type), `sizeof(${type})`, isSigned(type), isBool(type)]));
  return (type) => {
    if (type === "void") return ["void"];
    const kind = type.includes("*") ? "pointer" : CLASSES[String(facts.get(classOf(type)))];
    // GLib's untyped pointers also carry plain numbers, as GSIZE_TO_POINTER does.
    if (kind === "pointer") return type === "gpointer" ? [...POINTERS, "u64"] : POINTERS;
    if (facts.get(isBool(type))) return ["bool"];
    const bits = Number(facts.get(`sizeof(${type})`)) * 8;
    if (kind === "real") return [`f${bits}`];
    if (kind !== "integer") return [];
    if (facts.get(isSigned(type))) return [`i${bits}`];
    // gcc makes an enumeration unsigned unless it has a negative member.
    return enumerations.has(type) ? [`i${bits}`, `u${bits}`] : [`u${bits}`];
  };
}

/** How the declared signatures differ from the headers. Functions that the headers lack are another check's concern. */
export function signatureMismatches(claims: FunctionClaim[]): string[] {
  const known = claims.filter(({ name }) => prototypes.has(name));
  const accepted = ffiTypes(
    known.map(({ name }) => prototypes.get(name)!).flatMap(({ result, parameters }) => [result, ...parameters]),
  );
  const mismatches: string[] = [];
  for (const { name, file, parameters, result } of known) {
    const real = prototypes.get(name)!;
    const report = (problem: string) => mismatches.push(`${file}: ${name}: ${problem}`);
    const compare = (what: string, claimed: Deno.NativeResultType, type: string) => {
      if (accepted(type).includes(ALIASES[String(claimed)] ?? claimed)) return;
      report(
        `${what} is ${type} (${accepted(type).join(" or ") || "passed by value"}), not ${JSON.stringify(claimed)}`,
      );
    };
    compare("the result", result, real.result);
    const extra = parameters.length - real.parameters.length;
    if (extra < 0 || extra > 0 && !real.variadic) {
      report(`takes ${real.parameters.length} parameters, not ${parameters.length}`);
      continue;
    }
    real.parameters.forEach((type, index) => compare(`parameter ${index + 1}`, parameters[index], type));
    // A variadic callee has to be told how many floating-point registers are in use, and Deno does not tell it.
    if (real.variadic && parameters.some((type) => type === "f32" || type === "f64")) {
      report("is variadic, so it cannot be given floating-point numbers");
    }
  }
  return mismatches;
}
