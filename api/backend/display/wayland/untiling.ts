import { gtk } from "../../../../ffi/mod.ts";
import { isSizedByManager } from "../../../model/state.ts";
import type { Handle } from "../../../runtime/handle.ts";
import { toplevelState } from "../../gtk_window.ts";

/**
 * Has a window keep its size when it stops being tiled at that same size. Newer GTK, such as 4.18, remembers a size only
 * as it changes, and never a tile's. At its next layout the window would go back to the size that it was shown with.
 */
export function keepSizeWhenUntiled(window: Handle, surface: Handle): void {
  let wasTiled = false;
  // The last argument, `true`, runs a handler after GTK's.
  surface.connect("layout", () => {
    const state = toplevelState(surface.pointer);
    if (wasTiled && !isSizedByManager(state)) rememberSize(window.pointer);
    wasTiled = state.tiled.length > 0 && !state.maximized && !state.fullscreen;
  }, true);
  surface.connect("notify::mapped", () => {
    wasTiled = false;
  });
}

function rememberSize(window: Deno.PointerValue): void {
  // The default size of a window that is not resizable is its fixed size.
  if (!gtk.gtk_window_get_resizable(window)) return;
  const width = gtk.gtk_widget_get_allocated_width(window);
  const height = gtk.gtk_widget_get_allocated_height(window);
  gtk.gtk_window_set_default_size(window, width, height);
}
