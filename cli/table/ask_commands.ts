import { invalid, quote } from "../../api/model/errors.ts";
import { rows } from "../../api/model/options/content.ts";
import { text } from "../../api/model/options/kinds.ts";
import {
  askedNumber,
  columnTitles,
  date,
  fileFilters,
  type FormField,
  formFields,
  messageKind,
  pickedItems,
  printedPart,
} from "../../api/model/options/questions.ts";
import type { Command, Invocation } from "./command.ts";
import { file, nullEnded, seconds, shownAs, toggle } from "./params.ts";

const args = { prompt: { kind: text(undefined, "PROMPT"), help: "What to ask, as plain text" } };
const statusFlags = {
  markup: toggle("Read the prompt as Pango markup"),
  timeout: { kind: seconds, help: "Give up after this long (default never)" },
};
const flags = { ...statusFlags, null: nullEnded };
const filters = {
  kind: fileFilters,
  flag: "filter",
  repeatable: true,
  help: "Type of file to offer, such as 'Images:*.png *.jpg'",
};
const multiple = toggle("Allow several, and print one a line");
const more = { ...toggle("More items follow, in ask.items requests"), flag: false } as const;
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

// Deno reads the bytes of an argument that are not UTF-8 as U+FFFD, so such an item could not be given back as it was.
function checkExact(items: readonly string[], advice: string): void {
  const changed = items.find((item) => item.includes("\ufffd"));
  if (changed !== undefined) throw invalid(`The item ${quote(changed)} is not UTF-8, or holds U+FFFD. ${advice}`);
}

function checkChoice({ params }: Invocation): void {
  checkExact((params.items ?? []) as string[], "Give such items on standard input.");
}

function checkForm({ params }: Invocation): void {
  for (const field of params.fields as FormField[]) {
    if (field.kind === "choice") checkExact(field.items, "Use ask choice, with such items on standard input.");
  }
}

/** The method by which a client adds items to a choice that is shown. */
export const askItems = {
  summary: "Add items to this connection's ask.choice that has more, and give whether that is still open",
  args: { items: { kind: shownAs("ITEM,…", rows), repeatable: true, help: "Items to add" } },
  flags: { more },
} as const;

/** The commands that ask the user something. */
export const askCommands = {
  "message": {
    ...question,
    summary: "Show a text with an icon and OK",
    description: "Nothing is printed. OK exits with 0, and Escape or closing the window with 1.",
    args: { prompt: { kind: text(), help: "What to say, as plain text" } },
    flags: { kind: { kind: messageKind, help: "Which icon to show (default info)" }, ...statusFlags },
    examples: [`make || gtkwin message "The build failed" --kind error`],
  },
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
  "ask number": {
    ...question,
    summary: "Ask for a number, and print it",
    description: "With --min and --max there is a slider. The answer has no more decimal places than these flags " +
      "have. Cancelling exits with 1.",
    flags: {
      min: { kind: askedNumber, help: "Least answer" },
      max: { kind: askedNumber, help: "Greatest answer" },
      step: { kind: askedNumber, help: "What the arrow keys add (default 1)" },
      value: { kind: askedNumber, help: "Number to start with (default 0)" },
      ...flags,
    },
    examples: [`gtkwin ask number "Volume" --min 0 --max 100 --step 5 --value 50`],
  },
  "ask date": {
    ...question,
    summary: "Ask for a day, and print it as YYYY-MM-DD",
    description: "Up and Down go by a day, and Page Up and Page Down by a month. Cancelling exits with 1.",
    flags: {
      min: { kind: date, help: "Earliest answer" },
      max: { kind: date, help: "Latest answer" },
      value: { kind: date, help: "Day to start with (default today)" },
      ...flags,
    },
    examples: [`gtkwin ask date "Due on" --min 2030-01-01`],
  },
  "ask color": {
    ...question,
    summary: "Ask for a colour, and print it as #rrggbb",
    description: "The colour is picked from a palette, mixed or typed. Cancelling exits with 1.",
    flags: { value: { kind: text(255, "COLOR"), help: "Colour to start with, by name or as #rrggbb" }, ...flags },
    examples: [`gtkwin ask color "Background" --value teal`],
  },
  "ask form": {
    ...question,
    summary: "Ask for several values, and print one a line",
    description: "A field's KIND is text, password, number, date, check, choice or file. A check is true or false, " +
      "and a choice has its items as a|b|c. With --json the answer is an object by label. Cancelling exits with 1.",
    args: { ...args, fields: { kind: formFields, repeatable: true, help: "A field, as KIND:LABEL[=VALUE]" } },
    check: checkForm,
    step: async () => (await import("../client/ask.ts")).askForForm,
    examples: [`gtkwin ask form "New account" text:Name password:Password 'choice:Shell=bash|zsh' check:Admin`],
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
    flags: {
      multiple: toggle("Allow several, which Space ticks, and print one a line"),
      value: { kind: pickedItems, repeatable: true, help: "Item that starts picked" },
      other: toggle("Allow typed text as the answer"),
      columns: {
        kind: columnTitles,
        flag: "column",
        repeatable: true,
        help: "Column for items with tabs between their cells; an empty title hides it",
      },
      print: { kind: printedPart, help: "Print only this cell, from 1, or the item's position, from 0" },
      more,
      ...flags,
      null: { ...nullEnded, help: "Print each value ended by a NUL, and take items that are" },
    },
    check: checkChoice,
    readsCallersStdin: ({ params }) => !params.items,
    step: async () => (await import("../client/ask.ts")).askForChoice,
    examples: [`gtkwin ask choice "Deploy to" staging production`, `ls | gtkwin ask choice "Delete which?" --multiple`],
  },
  "ask confirm": {
    ...question,
    summary: "Ask for yes or no, which exit with 0 and 1",
    description: "Nothing is printed. Escape and closing the window count as no.",
    flags: statusFlags,
    examples: [`gtkwin ask confirm "Empty the bin?" --default-button No && echo yes`],
  },
  "ask file": {
    ...forPath,
    summary: "Ask for a file, and print its path",
    description: "The desktop's own chooser is used where there is one. Cancelling exits with 1.",
    flags: { multiple, filters, ...forPath.flags },
    examples: [`gtkwin ask file "Which photos?" --multiple --filter 'Images:*.png *.jpg'`],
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
    flags: { filters, ...forPath.flags },
    examples: [`gtkwin ask save "Save the report" --value report.pdf`],
  },
} as const satisfies Record<string, Command>;
