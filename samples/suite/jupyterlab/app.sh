# shellcheck shell=bash disable=SC2034
# JupyterLab, with a notebook and two other files of ours. It has no password, so any user of this machine can run code in it.
port=4704
start_page='/lab?reset'
conda_package=jupyterlab=4.6.4

install_app() {
  mkdir -p conda/share/jupyter/lab/settings
  cp overrides.json conda/share/jupyter/lab/settings/
}

start_app() {
  # Each start has a fresh copy of the files, with a date that the file browser always shows alike.
  local home=$PWD/home-$port
  rm -rf "$home"
  mkdir "$home"
  cp -r work "$home/work"
  find "$home/work" -exec touch -d 2025-03-01T12:00:00Z {} +
  HOME=$home PATH=$PWD/conda/bin:$PATH exec conda/bin/jupyter-lab --no-browser --allow-root --ip 127.0.0.1 --port "$port" \
    --ServerApp.port_retries=0 --ServerApp.root_dir="$home/work" --IdentityProvider.token='' \
    --ServerApp.terminals_enabled=False --LabApp.extension_manager=readonly --LabApp.news_url=None \
    --LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate \
    --FileCheckpoints.checkpoint_dir="$home/checkpoints"
}
