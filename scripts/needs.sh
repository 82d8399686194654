# Sourced by the other scripts: installs what is missing on Debian and its relatives, and builds.

BUILD_PACKAGES=(build-essential pkg-config)
WINDOW_PACKAGES=(libwebkit2gtk-4.1-dev librsvg2-dev libxdo-dev)
DRIVER_PACKAGES=(webkit2gtk-driver xvfb xauth xdotool dbus-x11)

say() { printf '\n== %s\n' "$*" >&2; }

fail() {
  printf 'error: %s\n' "$*" >&2
  exit 2
}

need_rust() {
  if ! command -v cargo >/dev/null && [ -x "$HOME/.cargo/bin/cargo" ]; then PATH="$HOME/.cargo/bin:$PATH"; fi
  command -v cargo >/dev/null || fail "Rust is missing. Install it with rustup, then run this again."
}

need_packages() {
  if ! command -v dpkg-query >/dev/null; then
    say "This is not Debian, so nothing is installed. Your system needs its counterparts of: $*"
    return
  fi
  local missing=() package as_root=()
  for package in "$@"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if [ "$(id -u)" != 0 ]; then
    command -v sudo >/dev/null || fail "As root, run: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  say "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# need_node_modules FOLDER [NPM FLAG...]
need_node_modules() {
  command -v npm >/dev/null || fail "Node is missing. Install Node 20.19 or later, then run this again."
  if [ ! "$1/node_modules/.package-lock.json" -nt "$1/package-lock.json" ]; then
    say "Installing the npm packages of $1"
    npm ci --prefix "$@" --include=dev --no-audit --no-fund >&2
  fi
}

finds_couchdb() { [ "$(node tests/couchdb/start.cjs --which)" = "Apache CouchDB" ]; }

# Installs Apache CouchDB for the tests, unless one is installed or micromamba is missing. Succeeds if there is one.
has_couchdb() {
  if ! finds_couchdb && command -v micromamba >/dev/null && [ -z "${MSTUDIO_TEST_DATABASE:-}" ]; then
    say "Installing Apache CouchDB"
    micromamba create -q -y -p "$(realpath -m "${CARGO_TARGET_DIR:-target}/couchdb")" -c conda-forge couchdb=3.3.1 >&2
  fi
  finds_couchdb
}

# build_release CARGO FLAG...: builds from the project's folder, and sets `built` to the programs' folder.
# With --workspace the libraries get the same features whatever is built, so the scripts share most of their work.
build_release() {
  cargo build --locked --release --workspace "$@"
  built=$(cd "${CARGO_TARGET_DIR:-target}/release" && pwd)
}
