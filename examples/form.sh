#!/bin/bash
# Asks for a name and a choice, and prints them. One command shows the form and reads it, so no press can be lost.

# With --null each value comes exactly as it was typed, whatever is in it.
{ IFS= read -rd '' button && IFS= read -rd '' admin && IFS= read -rd '' name; } < <(
  gtkwin open --title Account --ui "$(dirname "$0")/account.ui" --focus-widget name \
    --button Cancel --button Create --wait --fields admin.active,name.text --null
) || exit 1

[ "$button" = Create ] || exit 1
printf 'name=%s admin=%s\n' "$name" "$admin"
