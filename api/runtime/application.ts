import { cString, glib, gtk } from "../../ffi/mod.ts";
import { GtkwinError } from "../model/errors.ts";
import { ErrorSlot } from "./gerror.ts";

// G_APPLICATION_NON_UNIQUE: a second run of the program opens its own windows, and does not hand over to the first.
const NON_UNIQUE = 1 << 5;

/** Makes and registers the `GtkApplication` that the windows will belong to. */
export function registerApplication(id: string): Deno.PointerValue {
  const application = gtk.gtk_application_new(cString(id), NON_UNIQUE);
  const error = new ErrorSlot();
  if (glib.g_application_register(application, null, error.buffer)) return application;
  glib.g_object_unref(application);
  throw new GtkwinError("unavailable", `Cannot register the application ${id}: ${error.take()}.`);
}
