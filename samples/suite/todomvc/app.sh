# shellcheck shell=bash disable=SC2034
# TodoMVC, in its Backbone version. It keeps its list in the browser.
port=4706

install_app() { cp -r node_modules/todomvc/examples/backbone site; }

start_app() { serve_folder site; }
