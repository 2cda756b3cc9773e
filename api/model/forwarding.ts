// Recognizes a display that is forwarded from another machine, as by `ssh -X`. The session bus and the runtime folder
// are then still this machine's, and so lead to a different desktop than the display does.

/** OpenSSH 9.8 and newer serve a login from `sshd-session`. */
const FORWARDER = /^(ssh|sshd|sshd-session|dropbear|waypipe)$/;

/** Whether a program passes a display on from another machine. */
export function isForwarder(program: string): boolean {
  return FORWARDER.test(program);
}

/** The machine that an X display's name leads to over TCP, as `localhost` in `localhost:10.0`, or `null`. */
export function machineOfDisplay(name: string): string | null {
  const machine = /^(?:\w+\/)?(.+):\d+(?:\.\d+)?$/.exec(name)?.[1];
  return machine === undefined || machine === "unix" ? null : machine;
}
