import type { ForeignWindow, Look } from "../manager.ts";
import { I3Window } from "./window.ts";

/** Another program's window on i3. EWMH serves for all that such a window has beyond one of ours. */
export class I3ForeignWindow extends I3Window<ForeignWindow> implements ForeignWindow {
  exists(): boolean {
    return this.ewmh.exists();
  }

  sendTitle(title: string): void {
    this.ewmh.sendTitle(title);
  }

  sendClose(): void {
    this.ewmh.sendClose();
  }

  missingLook(name: keyof Look): string | null {
    return this.ewmh.missingLook(name);
  }

  look(): Look {
    return this.ewmh.look();
  }

  sendLook(changes: Partial<Look>): void {
    this.ewmh.sendLook(changes);
  }
}
