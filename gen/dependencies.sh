#!/bin/sh
# What stepsmith needs from the machine, and the Debian packages that supply it.
#   libraries, test-libraries   print the linker flags, or name what is missing
#   includes                    print the flags for headers that only pkg-config can find
#   install [NEED...]           install what is missing, and any further needs. Each is a program or
#                               a file's absolute path, then =PACKAGE,... if the package differs
set -eu
: "${CC:=cc}" "${CPPFLAGS:=}" "${LDFLAGS:=}"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
missing=
packages=

# Where pkg-config puts the libraries that it knows. It leaves out the compiler's own folders.
configured() {
    for library in flint mpfr gmp check; do
        "${PKG_CONFIG:-pkg-config}" "$1" $library 2> /dev/null || true
    done | awk '!seen[$0]++' | tr '\n' ' ' | sed 's/^/ /; s/  */ /g; s/ $//'
}
includes=$(configured --cflags-only-I | sed 's/ -I/ -isystem /g')
folders=$(configured --libs-only-L)
folders=$folders$(printf '%s\n' "$folders" | sed 's/ -L/ -Wl,-rpath,/g')

lack() {
    missing="$missing${missing:+, }$1"
    packages="$packages $2"
}

# links HEADER FUNCTION FLAGS...
links() {
    printf '#include <%s>\nint main(void) { void (*volatile f)(void) = (void (*)(void))%s; return !f; }\n' \
        "$1" "$2" > "$scratch/probe.c"
    shift 2
    # These variables are read as make's commands read them, quotes and all.
    eval "$CC $CPPFLAGS $includes \"\$scratch/probe.c\" -o \"\$scratch/probe\" $LDFLAGS $folders $*" \
        > /dev/null 2>&1
}

has() {
    case $1 in
    /*) [ -e "$1" ] ;;
    *) command -v "$1" > /dev/null 2>&1 ;;
    esac
}

probe_libraries() {
    links stdlib.h abort || lack "a C compiler ($CC)" "gcc libc6-dev"
    links gmp.h mpz_init -lgmp || lack GMP libgmp-dev
    links mpfr.h mpfr_init -lmpfr -lgmp || lack MPFR libmpfr-dev
    flags="-lflint -lmpfr -lgmp -lm"
    # FLINT 3 includes Arb. Beside FLINT 2 it is a library of its own, under one of two names.
    for choice in flint/arb.h: arb.h:-lflint-arb arb.h:-larb; do
        # shellcheck disable=SC2086
        if links "${choice%:*}" arb_add ${choice#*:} $flags; then
            flags="${choice#*:} $flags"
            return
        fi
    done
    lack FLINT/Arb "libflint-dev libflint-arb-dev"
}

probe_check() {
    for flags in "-lcheck -lm" "-lcheck -lsubunit -lm -pthread" "-lcheck_pic -lsubunit -lm -pthread"; do
        # shellcheck disable=SC2086
        if links check.h srunner_run_all $flags; then return; fi
    done
    lack Check check
}

install_missing() {
    if ! has apt-get; then
        echo "Missing: $missing. There is no apt-get here; install them with this system's tools." >&2
        exit 1
    fi
    sudo=
    [ "$(id -u)" -eq 0 ] || sudo=sudo
    echo "Installing: $missing"
    $sudo apt-get update -qq || echo "The package lists could not be updated; trying the old ones." >&2
    # Where FLINT is 3 or later, there is no separate Arb to install.
    if apt-cache show --no-all-versions libflint-dev 2> /dev/null | grep -q '^Version: [3-9]'; then
        packages=$(echo "$packages" | sed 's/libflint-arb-dev//')
    fi
    # shellcheck disable=SC2086
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages
}

case ${1:-} in
includes)
    printf '%s\n' "$includes"
    exit
    ;;
libraries) probe_libraries ;;
test-libraries) probe_check ;;
install)
    shift
    probe_libraries
    probe_check
    for program in m4 "$@"; do
        has "${program%%=*}" || lack "${program%%=*}" "$(echo "${program#*=}" | tr , ' ')"
    done
    [ -z "$missing" ] || install_missing
    exit
    ;;
*)
    echo "usage: $0 includes|libraries|test-libraries|install [PROGRAM|FILE[=PACKAGE,...]...]" >&2
    exit 2
    ;;
esac

has m4 || [ -n "$missing" ] || echo "Note: m4 is missing, and emit and solve need it. 'make deps' installs it." >&2
if [ -n "$missing" ]; then
    has m4 || lack m4 m4
    echo "Missing: $missing. On Debian, 'make deps' installs them (packages:$packages)." >&2
    exit 1
fi
printf '%s\n' "$folders $flags"
