import { libc } from "../../../../../ffi/library.ts";
import { cString } from "../../../../../ffi/mod.ts";
import { GtkwinError } from "../../../../model/errors.ts";
import { namesIn, readOwnFile, writeOwnFile } from "../../../../runtime/own_files.ts";
import { type Binding, comboOf, parseBinding } from "./binding.ts";

// sway keeps a binding after the program that made it has gone, and cannot list its bindings. So each hotkey has a file
// in the runtime folder, its claim, which lists its bindings. From the claims, a gtkwin process learns which keys the
// others have, and what a killed one has left.

/** The file that stands for one hotkey. */
export interface Claim {
  /** The file's name, which is also the token in the command of the hotkey's bindings. */
  name: string;
  /** The process that has the hotkey. */
  pid: number;
  bindings: Binding[];
}

/** A claim's name holds sway's process id, its holder's process id and start time, and a serial number. */
const CLAIM_NAME = /^gtkwin-key-(\d+)-(\d+)-(\d+)-\d+$/;
/** Where the start time is in /proc/PID/stat, counted from the state, which follows the program's name. */
const START_TIME_FIELD = 19;

let lastSerial = 0;

/** The claims on the keys of one sway. */
export class Claims {
  readonly #swayPid: number;
  readonly #folder: string;

  constructor(swayPid: number, folder: string) {
    this.#swayPid = swayPid;
    this.#folder = folder;
  }

  /** Writes a claim of this process. Throws `unavailable`. */
  add(bindings: Binding[]): Claim {
    lastSerial++;
    const name = `gtkwin-key-${this.#swayPid}-${Deno.pid}-${startTimeOf(Deno.pid)}-${lastSerial}`;
    const lines = bindings.map((binding) => `bind${binding.kind} ${comboOf(binding)}\n`);
    if (!writeOwnFile(`${this.#folder}/${name}`, lines.join(""))) {
      const advice = "Check that the folder is yours and that its disk has room.";
      throw new GtkwinError("unavailable", `Cannot note a hotkey in ${this.#folder}. ${advice}`);
    }
    return { name, pid: Deno.pid, bindings };
  }

  /** Removes a claim. Returns false if another process has removed it first. */
  remove({ name }: Pick<Claim, "name">): boolean {
    return libc.unlink(cString(`${this.#folder}/${name}`)) === 0;
  }

  /** The claims of running processes, and those that ended processes have left. Removes those of an ended sway. */
  list(): { live: Claim[]; leftover: Claim[] } {
    const live: Claim[] = [];
    const leftover: Claim[] = [];
    for (const name of namesIn(this.#folder)) {
      const match = CLAIM_NAME.exec(name);
      if (!match) continue;
      const [swayPid, pid, startTime] = match.slice(1).map(Number);
      // The start time tells the claim's holder from a later process with the same id.
      const isHeld = startTimeOf(pid) === startTime;
      if (swayPid === this.#swayPid) {
        const list = isHeld ? live : leftover;
        list.push({ name, pid, bindings: this.#bindingsIn(name) });
      } else if (!isHeld && startTimeOf(swayPid) === null) {
        this.remove({ name });
      }
    }
    return { live, leftover };
  }

  #bindingsIn(name: string): Binding[] {
    const lines = readOwnFile(`${this.#folder}/${name}`)?.split("\n") ?? [];
    return lines.flatMap((line) => parseBinding(line.split(" ")) ?? []);
  }
}

// When a process started, in clock ticks since boot. `null` if it has ended, even if it is still a zombie.
function startTimeOf(pid: number): number | null {
  const stat = readOwnFile(`/proc/${pid}/stat`);
  if (!stat) return null;
  const fields = stat.slice(stat.lastIndexOf(") ") + 2).split(" ");
  return fields[0] === "Z" ? null : Number(fields[START_TIME_FIELD]);
}
