import { invalid, quote } from "./errors.ts";
import { type Kind, listOf, mustBe, text } from "./options/kinds.ts";

/** What Linux allows one argument or variable. */
const MAX_WORD_BYTES = 131071;
const MAX_WORDS = 16384;

const word = text(MAX_WORD_BYTES, "PROGRAM");
const wordList = listOf(word, MAX_WORDS);

/** A program and its arguments. */
export const commandLine: Kind<readonly string[]> = {
  ...wordList,
  check(value, name) {
    const words = wordList.check(value, name);
    if (!words[0]) throw invalid(`${name} must start with the name of a program. Is a variable unset?`);
    return words;
  },
};

/** Environment variables by name. */
export const environment: Kind<Record<string, string>> = {
  ...word,
  check(value, name) {
    if (typeof value !== "object" || value === null || Array.isArray(value)) throw mustBe(name, "an object", value);
    return Object.fromEntries(
      Object.entries(value).map(([key, each]) => {
        if (!/^[^=\0]+$/.test(key)) throw invalid(`${quote(key)} in ${name} cannot be the name of a variable.`);
        return [key, word.check(each, `${name}.${key}`)];
      }),
    );
  },
};
