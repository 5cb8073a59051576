# shellcheck shell=bash disable=SC2034
# Gitea, a Git forge, with one repository that fill.mjs makes. The tour only reads.
port=4705
conda_package=gitea=1.25.5

# Gitea refuses to run as root, so root runs it as "nobody".
as_gitea_user=()
[[ $EUID != 0 ]] || as_gitea_user=(setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups)

exec_gitea() {
  HOME=$PWD/state USER=$("${as_gitea_user[@]}" id -un) PATH=$PWD/conda/bin:$PATH \
    exec "${as_gitea_user[@]}" conda/bin/gitea --work-path "$PWD/state" --config "$PWD/state/app.ini" "$@"
}

install_app() {
  mkdir state
  cp app.ini state/
  [[ $EUID != 0 ]] || chown -R nobody state
  "${as_gitea_user[@]}" test -w "$PWD/state" ||
    fail "Gitea refuses to run as root, and other users cannot reach $PWD. Set CLONEBENCH_SUITE_DIR to a folder that they can."
  local password
  password=$(node -p 'crypto.randomUUID()')
  (exec_gitea migrate) >/dev/null
  (exec_gitea admin user create --username pebblekiln --email pebblekiln@example.com --password "$password" --must-change-password=false)
  start_server "$1"
  node fill.mjs "http://127.0.0.1:$port" "pebblekiln:$password"
  stop_server
}

start_app() { exec_gitea web --port "$port"; }
