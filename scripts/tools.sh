# What the other scripts share: mostly functions that install a tool if it is missing.
# shellcheck shell=bash

node_version=24.24.0
code_server_version=4.139.1
tools=${PROLOG_SHLSP_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/prolog-shlsp-tools}

fail() {
  echo "${0##*/}: $*" >&2
  exit 2
}

need_program() {
  command -v "$1" >/dev/null || fail "$1 is not on the PATH; install it first"
}

install_debian_packages() {
  local package missing=() as_root=()
  command -v dpkg-query >/dev/null || {
    echo "This is not Debian, so these must be installed already: $*" >&2
    return
  }
  for package; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get -qq -o Acquire::Retries=3 update
  # Container images often leave out /usr/share/doc, where gprolog-doc keeps its example programs.
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq --yes --no-install-recommends \
    -o Acquire::Retries=3 -o DPkg::Lock::Timeout=300 \
    -o 'DPkg::Options::=--path-include=/usr/share/doc/gprolog-doc/*' install "${missing[@]}" >/dev/null
}

npm_quietly() {
  npm --ignore-scripts --no-audit --no-fund --loglevel=error "$@"
}

# npm_install_here keeps npm from taking a folder above for the project.
npm_install_here() {
  echo '{"private": true}' >package.json
  npm_quietly install "$@"
}

# install_once FOLDER COMMAND... runs the command in an empty FOLDER, unless an earlier run got to its end.
install_once() {
  local folder=$1
  shift
  [[ -e $folder/.installed ]] && return
  echo "Installing into $folder" >&2
  rm -rf "$folder"
  mkdir -p "$folder"
  (cd "$folder" && "$@") || fail "could not install into $folder"
  touch "$folder/.installed"
}

# conda_program PACKAGE=VERSION PROGRAM prints the path of a program from conda-forge.
conda_program() {
  local folder=$tools/${1/=/-}
  [[ -e $folder/.installed ]] || command -v micromamba >/dev/null ||
    fail "micromamba is missing: put it on the PATH, so that it can install $1 from conda-forge"
  install_once "$folder" micromamba create --yes --quiet --root-prefix "$tools/micromamba" --prefix "$folder/env" \
    --override-channels --channel conda-forge "$1" >&2
  echo "$folder/env/bin/$2"
}

# use_node puts Node 24 first on the PATH: code-server, vsce and the TypeScript tests do not run on Node 20.
use_node() {
  need_program node
  need_program npm
  [[ $(node --version) == "v${node_version%%.*}".* ]] && return
  local package
  package=node-$(node --print 'process.platform + "-" + process.arch')
  [[ $package == node-linux-* ]] || fail "install Node ${node_version%%.*} first"
  install_once "$tools/$package-$node_version" npm_install_here "$package@$node_version"
  PATH=$tools/$package-$node_version/node_modules/$package/bin:$PATH
}

# use_extension_tools installs the extension's npm packages. Call it at the repository's root.
use_extension_tools() {
  use_node
  local lock=editors/vscode/package-lock.json installed=editors/vscode/node_modules/.installed-lock.json
  cmp -s "$lock" "$installed" && return
  (cd editors/vscode && npm_quietly ci)
  cp "$lock" "$installed"
}

fetch_code_server() {
  local workbench=node_modules/code-server/lib/vscode
  npm_install_here "code-server@$code_server_version" &&
    (cd "$workbench" && npm_quietly install --omit=dev) &&
    (cd "$workbench/extensions" && npm_quietly install --omit=dev)
}

# use_code_server exports CODE_SERVER, the script that starts code-server.
use_code_server() {
  install_once "$tools/code-server-$code_server_version" fetch_code_server
  export CODE_SERVER=$tools/code-server-$code_server_version/node_modules/code-server/out/node/entry.js
}

# run_neovim FILE runs a Lua test with the plugin in the folder $PLUGIN, and keeps Neovim's own files in $work.
# $NEOVIM may name another Neovim than that on the PATH.
run_neovim() {
  # A test file that breaks off before its end falls through to cquit.
  XDG_CACHE_HOME=${work:?}/nvim XDG_STATE_HOME=$work/nvim LUA_PATH="${1%/*}/?.lua;;" TEST=$1 \
    timeout 30m "${NEOVIM:-nvim}" --headless --clean -n --cmd 'lua vim.opt.runtimepath:prepend(vim.env.PLUGIN)' \
    -c 'lua dofile(vim.env.TEST)' -c cquit </dev/null
}
