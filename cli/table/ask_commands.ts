import { rows } from "../../api/model/options/content.ts";
import { text } from "../../api/model/options/kinds.ts";
import type { Command } from "./command.ts";
import { file, nullEnded, seconds, shownAs, toggle } from "./params.ts";

const args = { prompt: { kind: text(undefined, "PROMPT"), help: "What to ask, as plain text" } };
const flags = { timeout: { kind: seconds, help: "Give up after this long (default never)" }, null: nullEnded };
const question = {
  windowOptions: "question",
  args,
  flags,
  step: async () => (await import("../client/ask.ts")).ask,
} as const;
const forPath = {
  ...question,
  flags: { value: file("Folder to start in, or file to offer"), ...flags },
  step: async () => (await import("../client/ask.ts")).askForPath,
} as const;

/** The commands that ask the user something. */
export const askCommands = {
  "ask text": {
    ...question,
    summary: "Ask for a line of text, and print it",
    description: "Enter accepts the text. Cancelling exits with 1.",
    flags: { value: { kind: text(1 << 20), help: "Text to start with" }, ...flags },
    examples: [`name=$(gtkwin ask text "Your name?" --value "$USER")`],
  },
  "ask password": {
    ...question,
    summary: "Ask for a password, and print it",
    description: "The window hides what is typed, and only this command gets the answer. Cancelling exits with 1.",
    examples: [`gtkwin ask password "Passphrase" | gpg --batch --passphrase-fd 0 -d notes.gpg`],
  },
  "ask choice": {
    ...question,
    summary: "Ask for one of some items, and print it",
    description: "Typing filters the items, the arrow keys move through them, and Enter accepts. Cancelling exits " +
      "with 1.",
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
    readsStdin: ({ params }) => !params.items,
    step: async () => (await import("../client/ask.ts")).askForChoice,
    examples: [`gtkwin ask choice "Deploy to" staging production`, `ls | gtkwin ask choice "Delete which?" --multiple`],
  },
  "ask confirm": {
    ...question,
    summary: "Ask for yes or no, which exit with 0 and 1",
    description: "Nothing is printed. Escape and closing the window count as no.",
    flags: { timeout: flags.timeout },
    examples: [`gtkwin ask confirm "Empty the bin?" --default-button No && echo yes`],
  },
  "ask file": {
    ...forPath,
    summary: "Ask for a file, and print its path",
    description: "The desktop's own chooser is used where there is one. Cancelling exits with 1.",
    examples: [`gtkwin ask file "Which photo?"`],
  },
  "ask folder": {
    ...forPath,
    summary: "Ask for a folder, and print its path",
    description: "The desktop's own chooser is used where there is one. Cancelling exits with 1.",
    examples: [`gtkwin ask folder "Back up"`],
  },
  "ask save": {
    ...forPath,
    summary: "Ask where to save, and print the path",
    description: "The chooser asks before it answers with a file that exists. Nothing is written. Cancelling exits " +
      "with 1.",
    examples: [`gtkwin ask save "Save the report" --value report.pdf`],
  },
} as const satisfies Record<string, Command>;
