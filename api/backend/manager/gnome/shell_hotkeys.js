// createHotkeys is written into the extension as source text, and runs inside GNOME Shell 43 and newer. So it can use
// nothing from outside its own body but the shell's `global`.

/**
 * Keeps the keys that the extension's clients have taken, and calls `onPress(client, accelerator)` at each press. Any
 * program of the user's can be a client, so nothing that a client sends is trusted.
 */
export function createHotkeys({ Clutter, Meta, Shell, Main }, onPress) {
  const MAX_KEYS = 512;
  // mutter reads a name that starts with "0x" as a hardware key code, which would get past the check for typing keys.
  const ACCELERATOR = /^(<Control>)?(<Alt>)?(<Super>)?(?:<Shift>)?(?!0[xX])(\w{1,64})$/;
  const MODIFIER_KEYS = /^((Shift|Control|Alt|Super|Meta|Hyper)_[LR]|(Caps|Num|Shift)_Lock|ISO_Level\d_Shift)$/i;
  // The ranges of keysyms that type nothing, and so may be taken without Ctrl, Alt or Super.
  const NON_TYPING_KEYSYMS = [
    [Clutter.KEY_Pause, Clutter.KEY_Escape],
    [Clutter.KEY_Home, Clutter.KEY_Break],
    [Clutter.KEY_F1, Clutter.KEY_F35],
    // The XF86 keys, for media and hardware.
    [0x1008fe00, 0x1008ffff],
  ];
  // The lock screen, the login screen and password dialogs have other modes, so no key fires there.
  const MODES = Shell.ActionMode.NORMAL | Shell.ActionMode.OVERVIEW;
  const { display } = global;
  // The client and the accelerator of each grab, by mutter's number for the grab.
  const grabs = new Map();

  function isAllowed(accelerator) {
    const [, ctrl, alt, superKey, name] = ACCELERATOR.exec(accelerator) ?? [];
    if (!name || MODIFIER_KEYS.test(name)) return false;
    if (ctrl || alt || superKey) return true;
    const keysym = Clutter[`KEY_${name.replace(/^XF86/, "")}`];
    return NON_TYPING_KEYSYMS.some(([first, last]) => keysym >= first && keysym <= last);
  }

  const actionsOf = (client) => [...grabs.keys()].filter((action) => grabs.get(action).client === client);
  const findAction = (client, accelerator) =>
    actionsOf(client).find((action) => grabs.get(action).accelerator === accelerator);

  function ungrab(action) {
    Main.wm.allowKeybinding(Meta.external_binding_name_for_action(action), Shell.ActionMode.NONE);
    display.ungrab_accelerator(action);
    grabs.delete(action);
  }

  const pressHandler = display.connect("accelerator-activated", (_, action) => {
    const grab = grabs.get(action);
    if (grab) onPress(grab.client, grab.accelerator);
  });

  return {
    /** Takes a key for a client. Returns "ok", or why not: "invalid", "full" or "taken". */
    grab(client, accelerator) {
      if (!isAllowed(accelerator)) return "invalid";
      if (findAction(client, accelerator) !== undefined) return "ok";
      if (grabs.size >= MAX_KEYS) return "full";
      const action = display.grab_accelerator(accelerator, Meta.KeyBindingFlags.IGNORE_AUTOREPEAT);
      if (action === Meta.KeyBindingAction.NONE) return "taken";
      Main.wm.allowKeybinding(Meta.external_binding_name_for_action(action), MODES);
      grabs.set(action, { client, accelerator });
      return "ok";
    },

    /** Lets go of a key, if this client has it. */
    release(client, accelerator) {
      const action = findAction(client, accelerator);
      if (action !== undefined) ungrab(action);
    },

    /** Lets go of all of a client's keys. */
    releaseAll(client) {
      for (const action of actionsOf(client)) ungrab(action);
    },

    /** Stops listening for presses. Each client's keys must have been released. */
    stop() {
      display.disconnect(pressHandler);
    },
  };
}
