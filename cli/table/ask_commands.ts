import { rows } from "../../api/model/options/content.ts";
import { text } from "../../api/model/options/kinds.ts";
import { type Command, file, nullEnded, seconds, shownAs, toggle } from "./params.ts";

const args = { prompt: { kind: text(undefined, "PROMPT"), help: "What to ask, as plain text" } };
const flags = { timeout: { kind: seconds, help: "Give up after this long (default never)" }, null: nullEnded };
const question = { windowOptions: "question", args, flags } as const;
const forPath = { ...question, flags: { value: file("Folder to start in, or file to offer"), ...flags } };

/** The commands that ask the user something. */
export const askCommands = {
  "ask text": {
    ...question,
    summary: "Ask for a line of text, and print it",
    flags: { value: { kind: text(1 << 20), help: "Text to start with" }, ...flags },
    examples: [`name=$(gtkwin ask text "Your name?" --value "$USER")`],
  },
  "ask password": {
    ...question,
    summary: "Ask for a password, and print it",
    examples: [`gtkwin ask password "Passphrase" | gpg --batch --passphrase-fd 0 -d notes.gpg`],
  },
  "ask choice": {
    ...question,
    summary: "Ask for one of some items, and print it",
    args: {
      ...args,
      items: {
        kind: shownAs("ITEM,…", rows),
        optional: true,
        repeatable: true,
        help: "What to choose from (default the lines of standard input)",
      },
    },
    flags: { multiple: toggle("Allow several, and print one a line"), ...flags },
    examples: [`gtkwin ask choice "Deploy to" staging production`, `ls | gtkwin ask choice "Delete which?" --multiple`],
  },
  "ask confirm": {
    ...question,
    summary: "Ask for yes or no, which exit with 0 and 1",
    flags: { timeout: flags.timeout },
    examples: [`gtkwin ask confirm "Empty the bin?" --default-button No && echo yes`],
  },
  "ask file": {
    ...forPath,
    summary: "Ask for a file, and print its path",
    examples: [`gtkwin ask file "Which photo?"`],
  },
  "ask folder": {
    ...forPath,
    summary: "Ask for a folder, and print its path",
    examples: [`gtkwin ask folder "Back up"`],
  },
  "ask save": {
    ...forPath,
    summary: "Ask where to save, and print the path",
    examples: [`gtkwin ask save "Save the report" --value report.pdf`],
  },
} as const satisfies Record<string, Command>;
