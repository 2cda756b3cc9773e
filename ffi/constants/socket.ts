/** Options of sockets. */
export const SocketOptions = { SOL_SOCKET: 1, SO_PEERCRED: 17 } as const;
