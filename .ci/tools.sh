# Installs what the project's scripts need, unless it is there already. Source it from bash.

export PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"

have() { command -v "$1" >/dev/null; }

apt_install() {
    local sudo=()
    [[ $EUID == 0 ]] || sudo=(sudo)
    "${sudo[@]}" apt-get update -qq
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@" >/dev/null
}

need_rust() {
    have cc || apt_install gcc libc6-dev
    if ! have cargo; then
        have curl || apt_install curl ca-certificates
        curl --proto '=https' -sSf https://sh.rustup.rs | sh -s -- -y --no-modify-path
    fi
    cargo fmt --version >/dev/null 2>&1 || rustup component add rustfmt
    cargo clippy --version >/dev/null 2>&1 || rustup component add clippy
}

need_emulator() {
    { have node && have npm; } || apt_install nodejs npm
    npm install --prefix emulator --no-package-lock --no-audit --no-fund --silent
}

# Runs `cargo <command> --target <target> <arguments>`. Where rustup cannot supply the target,
# Debian's compiler builds `core` for it from source.
cross() {
    local target=$1 command=$2 sysroot
    shift 2
    sysroot=$(rustc --print sysroot)
    if [[ -d $sysroot/lib/rustlib/$target ]] || rustup target add "$target"; then
        cargo "$command" --target "$target" "$@"
        return
    fi
    dpkg -s rustc-web cargo-web rust-web-src >/dev/null 2>&1 ||
        apt_install rustc-web cargo-web rust-web-src
    if [[ $command == clippy ]]; then
        dpkg -s rust-web-clippy >/dev/null 2>&1 || apt_install rust-web-clippy
    fi
    # Debian ships no rust-lld, so rustup's is put on the path.
    PATH="/usr/bin:$PATH:$(dirname "$(rustc --print target-libdir)")/bin" RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 \
        /usr/bin/cargo "$command" -Zbuild-std=core --target "$target" "$@"
}
