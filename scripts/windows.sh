# Sourced after needs.sh by the scripts that build for Windows on Debian.

WINDOWS=x86_64-pc-windows-gnu
WINDOWS_FOLDER=$(realpath -m "${CARGO_TARGET_DIR:-target}/windows")

# Sets `windows_flags` to what Cargo needs to build for Windows. Where rustup cannot add the target, Cargo builds the
# standard library too, from conda-forge's copy of its source.
need_windows_target() {
  need_rust
  need_packages "${BUILD_PACKAGES[@]}" gcc-mingw-w64-x86-64-win32 g++-mingw-w64-x86-64-win32
  windows_flags=(--locked --target "$WINDOWS" --target-dir "$WINDOWS_FOLDER")
  local version source
  version=$(rustc --version | cut -d' ' -f2)
  source=$WINDOWS_FOLDER/rust-src-$version
  if [ ! -d "$source" ]; then
    if [ -d "$(rustc --print target-libdir --target "$WINDOWS")" ] || rustup target add "$WINDOWS" 2>/dev/null; then return; fi
    command -v micromamba >/dev/null || fail "Rust lacks the target $WINDOWS. Add it with rustup, or install micromamba."
    say "Installing the source of Rust's standard library"
    micromamba create -q -y -p "$source" -c conda-forge --no-deps "rust-src=$version" >&2
  fi
  export RUSTC_BOOTSTRAP=1 __CARGO_TESTS_ONLY_SRC_ROOT=$source/lib/rustlib/src/rust/library
  windows_flags+=(-Zbuild-std)
}

# Makes a Wine prefix that lasts until the script ends. It lies outside the checkout, since it has a link to the whole
# file system, which Biome would follow.
need_wine() {
  need_packages wine wine64
  WINEPREFIX=$(mktemp -d)
  export WINEPREFIX WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml=" LC_ALL=C.UTF-8
  trap 'wineserver -k || true; wineserver -w; rm -rf "$WINEPREFIX"' EXIT
  say "Making a Wine prefix"
  wineboot --init >&2
  wineserver -w
  local system=$WINEPREFIX/drive_c/windows/system32
  # Rust takes random numbers from this library, which Wine 8 lacks.
  x86_64-w64-mingw32-gcc -shared -x c -o "$system/bcryptprimitives.dll" - -ladvapi32 <<'C'
#include <stddef.h>
unsigned char SystemFunction036(void *bytes, unsigned long count);
__declspec(dllexport) int ProcessPrng(void *bytes, size_t count) { return SystemFunction036(bytes, count); }
C
}
