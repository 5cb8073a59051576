# shellcheck shell=bash disable=SC2034
# AdminLTE, a dashboard template with many jQuery plug-ins.
port=4702

install_app() {
  local site=node_modules/admin-lte
  # Its own script copies the plug-ins to where its pages look for them.
  (cd "$site" && node build/npm/Publish.js)
  # Every page asks Google for a font.
  find "$site" -name '*.html' -exec sed -i '/<link .*href="https:/d' {} +
}

start_app() { serve_folder node_modules/admin-lte; }
