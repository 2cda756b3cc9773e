#!/bin/bash
# Asks for a name and a choice, and prints them. One command shows the form and reads it, so no press can be lost.
# For a plain list of fields, `gtkwin ask form` needs no XML.

# With --null each value comes exactly as it was typed, whatever is in it.
{ IFS= read -rd '' _button && IFS= read -rd '' admin && IFS= read -rd '' name; } < <(
  gtkwin open --title Account --ui "$(dirname "$0")/account.ui" --focus-widget name \
    --cancel-button Cancel --button Create --wait --fields admin.active,name.text --null
) || exit 1

printf 'name=%s admin=%s\n' "$name" "$admin"
