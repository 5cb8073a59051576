# shellcheck shell=bash disable=SC2034
# Node-RED, a diagram editor, with one flow of ours. It has no password, so any user of this machine can run code in it.
port=4708

# npm has installed all of it.
install_app() { :; }

start_app() {
  local home=$PWD/home-$port
  rm -rf "$home"
  mkdir "$home"
  cp flows.json "$home/"
  HOME=$home exec node node_modules/node-red/red.js --settings "$PWD/settings.cjs" --userDir "$home" --port "$port" flows.json
}
