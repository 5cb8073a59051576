# shellcheck shell=sh
# Runs the user's server, $1. CloneBench starts this in a process group of its own, and holds its input open.
# If CloneBench is killed, the input closes, and the background job below ends the group.
exec 3<&0
(
  while read -r _ <&3; do :; done
  trap '' TERM
  kill -TERM 0
  sleep 3
  kill -KILL 0
) >/dev/null 2>&1 &
exec sh -c "$1" 3<&-
