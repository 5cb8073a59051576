# shellcheck shell=bash disable=SC2034
# The Blazor Server template of the .NET SDK that global.json pins.
port=4703

install_app() {
  # These keep the checkout's own build settings from the project.
  echo '<Project />' | tee Directory.Build.props Directory.Packages.props >/dev/null
  echo 'root = true' >.editorconfig
  dotnet new blazor --interactivity Server --no-https --framework net10.0 --name BlazorApp --output source --no-update-check
  dotnet publish source --output site --tl:off --verbosity quiet --disable-build-servers
}

start_app() { cd site && HOME=$PWD exec dotnet BlazorApp.dll --urls "http://127.0.0.1:$port"; }
