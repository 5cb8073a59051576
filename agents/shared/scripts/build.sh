# Builds a snapshot. Arguments: pairs of installed packages and where they belong, "--", the project's folder, and the command.
set -e
# Copies, because builds write among the packages.
while [ "$1" != -- ]; do
  cp -R -P "$1/." "$2"
  shift 2
done
cd "$2"
shift 2
exec "$@"
