# shellcheck shell=bash
# What the scripts share. Sourcing this file moves to the project's root.

cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." || exit

# third_party/README.md says why each library is here. The tests make archives with the last five.
build_packages=(
  g++ cmake ninja-build ccache pkgconf python3
  libtbb-dev libjemalloc-dev librocksdb-dev libhwy-dev
  libarchive-dev liblzma-dev libpcre2-dev
  libzstd-dev zlib1g-dev libisal-dev libbz2-dev liblz4-dev libsnappy-dev libgflags-dev
  libexpat1-dev libsqlite3-dev libpq-dev libmariadb-dev libstemmer-dev
  libxxhash-dev libabsl-dev libfast-float-dev libre2-dev libutf8proc-dev nettle-dev
  libcli11-dev libedit-dev libmicrohttpd-dev libfmt-dev nlohmann-json3-dev
  libgtest-dev libgmock-dev libbenchmark-dev libcadical-dev
  gzip zstd bzip2 xz-utils zip
)

cores=$(nproc)

fail() {
  printf '%s\n' "$@" >&2
  exit 1
}

is_debian_12() {
  grep -qsx 'ID=debian' /etc/os-release && grep -qsx 'VERSION_ID="12"' /etc/os-release
}

# install_packages PACKAGE...: installs those that are missing, unless STOA_NO_INSTALL is set.
install_packages() {
  [[ -z ${STOA_NO_INSTALL:-} ]] || return 0
  is_debian_12 || fail "This script installs packages on Debian 12 only. Install your system's equivalents of" \
    "  $*" "and run it again with STOA_NO_INSTALL=1."

  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "Packages are missing, and there is no sudo. As root, run" \
      "  apt-get update && apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --yes --no-install-recommends "${missing[@]}"
}

# Node.js from elsewhere has its own npm, with which Debian's conflicts.
install_npm() {
  command -v npm >/dev/null || install_packages npm
}

# For the page's tests and its linter.
install_node_modules() {
  install_npm
  [[ tests/page/node_modules/.package-lock.json -nt tests/page/package-lock.json ]] ||
    npm ci --prefix tests/page --ignore-scripts --no-audit --no-fund --loglevel=error
}

# configure FOLDER [CMAKE_OPTION...]: a folder that exists keeps its generator.
configure() {
  install_packages "${build_packages[@]}"
  install_npm  # it brings the page's editor
  CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja} cmake -S . -B "$@" --log-level=WARNING
}

# Has pip compile as build/ does, so that ccache has nearly all objects.
share_objects_with_pip() {
  export CXX=${CXX:-c++} CMAKE_ARGS=-DSTOA_WERROR=ON
}

# build FOLDER TARGET
build() {
  cmake --build "$1" --target "$2" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$cores}"
}
