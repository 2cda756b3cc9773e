# Sourced by the entry points, with $root set. Leaves Deno 2.9 or newer on PATH; everything after that is TypeScript.

export DENO_NO_UPDATE_CHECK=1

deno_version=2.9.6
deno_home=$root/.cache/deno

has_deno() {
  case $(deno --version 2>/dev/null) in
    "deno "[01].* | "deno 2."[0-8].*) return 1 ;;
    "deno "*) return 0 ;;
    *) return 1 ;;
  esac
}

# The npm package keeps the real binary in a package per platform. Using that directly saves starting Node each time.
use_cached_deno() {
  for binary in "$deno_home"/node_modules/@deno/*/deno; do
    if [ -x "$binary" ] && "$binary" --version >/dev/null 2>&1; then
      PATH=${binary%/deno}:$PATH
      export PATH
      has_deno
      return
    fi
  done
  return 1
}

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

install_npm() {
  if ! command -v apt-get >/dev/null; then
    echo "Install Deno 2.9 or newer (or npm, to fetch it), then run this again." >&2
    exit 1
  fi
  echo "Installing npm with apt-get, to fetch Deno." >&2
  # One unreachable third-party source fails the update, yet the install may well work.
  as_root apt-get update -qq >&2 || true
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends npm ca-certificates >&2
}

if ! has_deno && ! use_cached_deno; then
  command -v npm >/dev/null || install_npm
  echo "Installing Deno $deno_version from its npm package into $deno_home." >&2
  mkdir -p "$deno_home"
  npm install --global=false --prefix "$deno_home" --ignore-scripts --no-audit --no-fund --loglevel=error "deno@$deno_version" >&2
  if ! use_cached_deno; then
    echo "The npm package has no Deno that runs here. Install Deno 2.9 or newer, then run this again." >&2
    exit 1
  fi
fi
