# Sourced by the other scripts: installs the system packages and the Rust toolchain that are missing.

declare -ra BUILD_PACKAGES=(g++ pkg-config libshaderc-dev libvulkan1 mesa-vulkan-drivers)
declare -ra WINDOW_PACKAGES=(libx11-6 libx11-xcb1 libxcursor1 libxi6 libxkbcommon0 libxkbcommon-x11-0)
declare -ra TEST_PACKAGES=(vulkan-validationlayers xvfb xauth xdotool x11-apps xclip)

say() {
    echo "$(basename "$0"): $*" >&2
}

# Installs those of the named Debian packages that are missing.
ensure_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        say "there is no apt here. If the build or the run fails, install your system's like of: $*"
        return
    fi
    local -a missing=() as_root=()
    local package
    for package in "$@"; do
        if ! dpkg-query -W -f='${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed'; then
            missing+=("$package")
        fi
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            say "there is no sudo here. As root, run: apt-get install ${missing[*]}"
            exit 3
        fi
        as_root=(sudo)
    fi
    say "installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}"
    # One unreachable source should not stop an install that the others can serve.
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

ensure_cargo() {
    PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"
    if ! command -v cargo >/dev/null; then
        say "Rust is missing. Install it from https://rustup.rs and run this again."
        exit 3
    fi
}
