import type { UnixSocket } from "../../../runtime/socket.ts";

// This folder has what i3 and sway share: sway took over i3's IPC, command language and tree.

const MAGIC = new TextEncoder().encode("i3-ipc");
/** A message's header is the magic text, then the payload's length and the message's type as 32-bit numbers. */
const HEADER_BYTES = MAGIC.length + 8;

/** The types of the messages. */
export const Message = { command: 0, workspaces: 1, subscribe: 2, tree: 4, version: 7, config: 9 } as const;
/** The bit that tells the type of an event from that of an answer. */
export const EVENT_BIT = 0x80000000;
/** The type of an event about a workspace. A reload of the configuration is reported with this type too. */
export const WORKSPACE_EVENT = 0x80000000;
/** The type of the event that follows a key binding's command. */
export const BINDING_EVENT = 0x80000005;
/** The type of the event that i3 sends before it restarts or exits. */
export const SHUTDOWN_EVENT = 0x80000006;
/** The type of an event about a window. */
export const WINDOW_EVENT = 0x80000003;

/** A message to send. */
export type Request = readonly [type: number, text: string];

/** An answer or an event. The payload is JSON. */
export interface Reply {
  type: number;
  payload: Uint8Array;
}

/** A connection to the IPC socket of i3 or sway. */
export class IpcConnection {
  readonly socket: UnixSocket;

  constructor(socket: UnixSocket) {
    this.socket = socket;
  }

  /** Sends some messages in one write. */
  send(...messages: Request[]): void {
    const payloads = messages.map(([, text]) => new TextEncoder().encode(text));
    const bytes = new Uint8Array(payloads.reduce((sum, payload) => sum + HEADER_BYTES + payload.length, 0));
    const view = new DataView(bytes.buffer);
    let at = 0;
    payloads.forEach((payload, index) => {
      const [type] = messages[index];
      bytes.set(MAGIC, at);
      view.setUint32(at + MAGIC.length, payload.length, true);
      view.setUint32(at + MAGIC.length + 4, type, true);
      bytes.set(payload, at + HEADER_BYTES);
      at += HEADER_BYTES + payload.length;
    });
    this.socket.write(bytes);
  }

  /** The next answer or event, or `null` if none has come by the deadline, a time of `performance.now()`. */
  next(deadline: number): Reply | null {
    const { socket } = this;
    do {
      const { buffer, byteOffset, length } = socket.received;
      if (length < HEADER_BYTES) continue;
      const header = new DataView(buffer, byteOffset + MAGIC.length);
      const size = header.getUint32(0, true);
      const type = header.getUint32(4, true);
      if (length >= HEADER_BYTES + size) {
        return { type, payload: socket.take(HEADER_BYTES + size).subarray(HEADER_BYTES) };
      }
    } while (socket.receive(deadline - performance.now()));
    return null;
  }
}
