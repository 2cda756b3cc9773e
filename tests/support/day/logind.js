// Run by gjs. KDE's lock screen opens for a password or on logind's word, and a test has neither. This owns logind's name
// on the private bus that stands for the system's, and passes a call of Unlock on as logind does.
const { Gio, GLib } = imports.gi;

const SESSION_PATH = "/org/freedesktop/login1/session/test";
const manager = Gio.DBusExportedObject.wrapJSObject(
  `<node><interface name="org.freedesktop.login1.Manager">
    <method name="GetSession"><arg type="s" direction="in"/><arg type="o" direction="out"/></method>
  </interface></node>`,
  { GetSession: () => SESSION_PATH },
);
const session = Gio.DBusExportedObject.wrapJSObject(
  `<node><interface name="org.freedesktop.login1.Session">
    <method name="Unlock"/><signal name="Unlock"/>
  </interface></node>`,
  { Unlock: () => session.emit_signal("Unlock", null) },
);

manager.export(Gio.DBus.system, "/org/freedesktop/login1");
session.export(Gio.DBus.system, SESSION_PATH);
Gio.bus_own_name_on_connection(Gio.DBus.system, "org.freedesktop.login1", 0, () => print("ready"), null);
new GLib.MainLoop(null, false).run();
