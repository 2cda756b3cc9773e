/** Options of sockets. */
export const SocketOptions = { SOL_SOCKET: 1, SO_SNDBUF: 7, SO_PEERCRED: 17 } as const;

/** What GIO's sockets are made and watched with. */
export const GioSocket = {
  G_SOCKET_FAMILY_UNIX: 1,
  G_SOCKET_TYPE_STREAM: 1,
  G_UNIX_SOCKET_ADDRESS_PATH: 2,
  G_UNIX_SOCKET_ADDRESS_ABSTRACT: 3,
  G_IO_IN: 1,
  G_IO_OUT: 4,
} as const;

/** Types and flags of D-Bus messages. */
export const DBusMessage = {
  G_DBUS_MESSAGE_TYPE_METHOD_CALL: 1,
  G_DBUS_MESSAGE_TYPE_METHOD_RETURN: 2,
  G_DBUS_MESSAGE_TYPE_ERROR: 3,
  G_DBUS_MESSAGE_TYPE_SIGNAL: 4,
  G_DBUS_MESSAGE_FLAGS_NO_AUTO_START: 2,
} as const;
