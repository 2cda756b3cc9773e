#!/bin/sh
# Asks for a name and a choice, and prints them. One command shows the form and reads it, so no press can be lost.

answer=$(gtkwin open --title Account --ui "$(dirname "$0")/account.ui" --focus-widget name \
  --button Cancel --button Create --wait --fields admin.active,name.text) || exit

IFS=$(printf '\t') read -r button admin name <<END
$answer
END
[ "$button" = Create ] || exit 1
echo "name=$name admin=$admin"
