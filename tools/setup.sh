# Shell functions shared by the project's scripts. Everything they print goes to standard error.

# install_packages PACKAGE...: installs Debian packages, or names them and fails where it cannot.
install_packages() {
    if ! command -v apt-get >/dev/null; then
        echo "Missing: $* (Debian's names). Install the equivalent and run this again." >&2
        return 1
    fi
    as_root=
    [ "$(id -u)" -eq 0 ] || as_root=sudo
    echo "Installing with apt: $*" >&2
    if [ -z "${DISPERSE_APT_UPDATED:-}" ]; then
        $as_root apt-get update -qq </dev/null >&2 || true
        export DISPERSE_APT_UPDATED=1
    fi
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
        "$@" </dev/null >&2
}

# need_command COMMAND PACKAGE...
need_command() {
    command -v "$1" >/dev/null && return
    shift
    install_packages "$@"
}

# need_commands COMMAND[:PACKAGE]...: one install for all that are missing.
need_commands() {
    missing=
    for wanted in "$@"; do
        command -v "${wanted%:*}" >/dev/null || missing="$missing ${wanted##*:}"
    done
    [ -z "$missing" ] || install_packages $missing
}

# can_link COMPILER FLAG...
can_link() {
    probe=$(mktemp)
    linked=0
    printf '#include <errno.h>\nint main(void) { return errno; }\n' |
        "$@" -x c - -o "$probe" 2>/dev/null || linked=1
    rm -f "$probe"
    return $linked
}

need_toolchain() {
    need_command "${CC:-cc}" gcc libc6-dev
    need_commands make cmake
}

processors() {
    getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2
}

# quietly COMMAND...: shows the command's output only when it fails.
quietly() {
    if ! output=$("$@" 2>&1 </dev/null); then
        printf '%s\n' "$output" >&2
        return 1
    fi
}
