# shellcheck shell=bash disable=SC2034
# VitePress, a documentation site, built from three pages of our own.
port=4707

install_app() { node_modules/.bin/vitepress build docs --outDir site; }

start_app() { serve_folder site; }
