// createPicker is written into the extension as source text, and runs inside GNOME Shell 43 and newer. So it can use
// nothing from outside its own body but the shell's `global`.

/**
 * Lets the user click a window for one client at a time, and then calls `onPicked(client, key)`. The key is empty after
 * Escape, or a click beside every window.
 */
export function createPicker({ Clutter, Meta, Main }, onPicked) {
  const { EventType } = Clutter;
  // The pick in progress: its client, the actor that gets all input, the grab, and the key of the pressed window.
  let pick = null;

  function windowKeyAt(x, y) {
    let actor = global.stage.get_actor_at_pos(Clutter.PickMode.REACTIVE, x, y);
    while (actor && !(actor instanceof Meta.WindowActor)) actor = actor.get_parent();
    return actor ? String(actor.meta_window.get_id()) : "";
  }

  function onEvent(_, event) {
    const type = event.type();
    if (!pick || type === EventType.ENTER || type === EventType.LEAVE) return Clutter.EVENT_PROPAGATE;
    if (type === EventType.BUTTON_PRESS || type === EventType.TOUCH_BEGIN) {
      pick.pressedKey = windowKeyAt(...event.get_coords());
    } else if (type === EventType.BUTTON_RELEASE || type === EventType.TOUCH_END) {
      // The grab lasts until the button is up, so that the window's program gets neither half of the click.
      if (pick.pressedKey !== null) finish(pick.pressedKey);
    } else if (type === EventType.KEY_PRESS && event.get_key_symbol() === Clutter.KEY_Escape) {
      finish("");
    }
    return Clutter.EVENT_STOP;
  }

  function finish(key) {
    const { client } = pick;
    end();
    onPicked(client, key);
  }

  function end() {
    const { actor, grab } = pick;
    pick = null;
    Main.popModal(grab);
    if (!actor.set_cursor_type) global.display.set_cursor(Meta.Cursor.DEFAULT);
    actor.destroy();
  }

  return {
    /** Starts a pick. Returns "ok", or "busy" if another pick, the overview, a menu or a dialog has the input. */
    start(client) {
      if (Main.modalCount > 0) return "busy";
      // The actor needs no size, since a grab sends it the events of the whole screen.
      const actor = new Clutter.Actor({ reactive: true, width: 0, height: 0 });
      Main.uiGroup.add_child(actor);
      actor.connect("event", onEvent);
      pick = { client, actor, grab: Main.pushModal(actor), pressedKey: null };
      // Newer releases of GNOME have a cursor for each actor, and older ones have one for the display.
      if (actor.set_cursor_type) actor.set_cursor_type(Clutter.CursorType.CROSSHAIR);
      else global.display.set_cursor(Meta.Cursor.CROSSHAIR);
      return "ok";
    },

    /** Ends the pick, if it is this client's. */
    cancel(client) {
      if (pick?.client === client) end();
    },
  };
}
