#!/bin/sh
# `clonebench` in a workspace. It counts the agent's test runs and keeps its reports from filling the disk.
case $1 in
  # A model call from here would be paid with the agent's key and counted nowhere.
  diff | explain) unset OPENAI_API_KEY GEMINI_API_KEY ;;
esac
case " $* " in
  *" --help "* | *" -h "*) exec {{clonebench}} "$@" ;;
esac
[ "$1" = test ] || exec {{clonebench}} "$@"

# The first test leaves a helper with an open browser behind, which makes the next ones quicker.
CLONEBENCH_WARM_SOCKET=${CLONEBENCH_WARM_SOCKET-$HOME/.clonebench.sock} {{clonebench}} "$@"
status=$?
[ -z "$CLONEBENCH_TEST_LOG" ] || [ "$status" = 2 ] || echo "$status" >> "$CLONEBENCH_TEST_LOG"
if [ -n "$CLONEBENCH_REPORT_DIR" ]; then
  ls -1dt "$CLONEBENCH_REPORT_DIR"/*_test 2> /dev/null | tail -n +21 | while IFS= read -r old; do rm -rf "$old"; done
fi
exit "$status"
