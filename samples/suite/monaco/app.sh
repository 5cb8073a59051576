# shellcheck shell=bash disable=SC2034
# Monaco, the code editor, on a page of our own.
port=4701

install_app() { cp -r node_modules/monaco-editor/min/vs site/vs; }

start_app() { serve_folder site; }
