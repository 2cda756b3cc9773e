#!/bin/sh
# Prints the checksum of each file, with a progress window that can cancel the work:
#
#   examples/progress.sh *.iso

# The checksums go to descriptor 3, since standard output drives the window.
exec 3>&1
count=0
for file in "$@"; do
  echo "# Checking $file"
  sha256sum -- "$file" >&3
  count=$((count + 1))
  echo $((count * 100 / $#))
done | gtkwin open --title Checksums --size 420x140 --stdin --progress --auto-close --cancel-button Cancel --wait
status=$?

[ "$status" != 1 ] || echo "Cancelled." >&2
exit "$status"
