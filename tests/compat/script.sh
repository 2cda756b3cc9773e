#!/bin/bash
# A script as it was written for 0.1.0. It must not change. Its arguments are the words that run the command.
command=("$@")
gtkwin() { "${command[@]}" "$@"; }
here=$(dirname "$0")

id=$(gtkwin open --name build --title Build --size 400x120 --position 40,40 --always-on-top --text "Compiling")
gtkwin set "$id" --text "Linking" --no-always-on-top
gtkwin move build 200 120
gtkwin info "$id" --fields title,x,y,width,height,always-on-top,text
gtkwin layout restore "$here/layout.json" 2>/dev/null
gtkwin info title:build --fields x,y,width,height,always-on-top
for line in "move build 1" "info nothing" "wait build maximized --timeout 0.1" "set build --opacity 0.5"; do
  # shellcheck disable=SC2086
  gtkwin $line 2>/dev/null
  echo "$?"
done

gtkwin plugin load "$here/plugin.ts"
gtkwin plugin configure compat --json
placed=$(gtkwin open --title Placed)
until [ "$(gtkwin info "$placed" --fields x,y)" = $'222\t111' ]; do :; done
printf 'close %s\nclose build\nlist\n' "$placed" | gtkwin batch
gtkwin quit
