#!/bin/sh
# Proves that emitted code can be vendored. usage: run.sh PROGRAM SCRATCH-FOLDER CASE
# A case is a line of cases.txt, by its number, or "together" or "x87".
set -eu
here=$(pwd)
program=$here/$1
folder=$here/$2/$3
objects=$here/$2/objects
rm -rf "$folder"
mkdir -p "$folder"
STRICT='-std=c11 -Wall -Wextra -Wpedantic -Wconversion -Werror'
M4='arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -mfpu=fpv4-sp-d16 -mfloat-abi=hard -Os'

once() {
    OBJECTS=$objects sh "$here/tests/once.sh" "$@"
}

fail() {
    echo "$description: $1" >&2
    exit 1
}

emit() {
    into=$1
    shift
    "$program" emit "$@" -o "$into" 2> "$folder/log" || fail "$(cat "$folder/log")"
}

builds_and_runs() {
    once cc -O2 ./*.c -lm -o ../example && ../example > ../printed && [ -s ../printed ] || fail "the example fails"
}

# Each of the runtime's files is included, or called, or defines what its header offers to the user.
holds_only_what_it_needs() {
    for file in smith*.h; do
        [ -e "$file" ] || continue
        grep -q "#include \"$file\"" ./*.[ch] || fail "nothing includes $file"
    done
    for file in smith*.c; do
        [ -e "$file" ] && [ ! -e "${file%.c}.h" ] || continue
        case $file in smith_banded.c | smith_sparse.c) [ ! -e smith_linear.h ] || continue ;; esac
        nm -g --defined-only "${file%.c}.o" | awk '{ print $3 }' > ../defined
        nm -u ./*.o | awk '{ print $2 }' | grep -qxFf ../defined || fail "nothing calls $file"
    done
}

stamp_reproduces_it() {
    cp -R . ../again
    (cd ../again && rm ./*.[ch] && PATH="$(dirname "$program"):$PATH" &&
        eval "$(sed -n '1s|^/\* ||p' ../it/it.c)" 2> /dev/null)
    diff -r . ../again || fail "the command in the header gives other files"
}

compiles_cleanly() {
    # shellcheck disable=SC2086 # these variables hold several words
    clang $STRICT -fsyntax-only ./*.c && gcc $STRICT -march=native -fsyntax-only ./*.c &&
        once gcc $STRICT -DSMITH_PLAIN -c ./*.c || fail "a compiler warns"
    for header in it*.h; do
        echo "#include \"$header\"" | g++ -x c++ -Wall -Wextra -Wpedantic -Werror -I. -fsyntax-only - ||
            fail "$header does not work from C++"
    done
    nm it*.o smith*.o 2> /dev/null | grep -E ' [bBCD] | U (malloc|calloc|free|.*printf|puts|exit|abort)$' |
        grep -v ' D it_' && fail "it has global state, allocates, prints or exits"
    case $description in *quad*) return 0 ;; esac
    tcc -Wall -Werror ./*.c -lm -o ../plain && ../plain > /dev/null || fail "tcc fails"
}

# Every public function is kept, so that all that they call is linked.
fits_a_microcontroller() {
    for source in it*.c smith*.c; do
        # shellcheck disable=SC2086
        [ ! -e "$source" ] || once $M4 $STRICT -Wdouble-promotion -c "$source" || fail "no build for Cortex-M4"
    done
    # shellcheck disable=SC2086
    $M4 -nostartfiles -Wl,-e,0 --specs=nano.specs ./*.o -lm -o ../firmware || fail "no link for Cortex-M4"
    if arm-none-eabi-nm ../firmware | grep -E ' (__aeabi_(d[a-z0-9]*|[a-z]*2d)|_?(malloc|sbrk|.*printf|write)(_r)?)$'; then
        fail "a double-precision helper, an allocator or stdio is linked"
    fi
}

one_case() {
    description=$(grep -v '^#' tests/portable/cases.txt | sed -n "$1p")
    # shellcheck disable=SC2086
    emit "$folder/it" $description --name it --standalone
    cd "$folder/it"
    stamp_reproduces_it
    builds_and_runs
    compiles_cleanly
    holds_only_what_it_needs
    rm ./*.o
    case $description in *float*) fits_a_microcontroller ;; esac
}

together() {
    description="two steppers"
    emit "$folder" hermite:s=3,p=1 --model tests/data/stiff/hires.ode
    emit "$folder" radau:4 --model tests/data/stiff/rober.ode
    cc -O1 -pthread -Iruntime -I"$folder" tests/portable/two_steppers.c "$folder"/*.c runtime/*.c -lm \
        -o "$folder/both" && "$folder/both" || fail "they disturb each other"
    description="an old runtime"
    cp -R runtime "$folder/old"
    sed -i 's/\(define SMITH_RUNTIME_VERSION\) .*/\1 0/' "$folder/old/smith_types.h"
    cc -I"$folder/old" -fsyntax-only "$folder/rober.c" 2>&1 | grep -q 'rober needs a newer stepsmith runtime' ||
        fail "it is not refused"
}

# On the x87 an expression is wider than its type. Events, sums and times must not depend on rounding
# that it skips, in gcc's own dialect or in strict C.
x87() {
    echo | gcc -mfpmath=387 -E - > /dev/null 2>&1 || return 0
    for dialect in '-std=gnu11 -O1' -std=c11; do
        description="x87 arithmetic with $dialect"
        emit "$folder" radau:3 --model tests/portable/timed.ode --standalone
        # shellcheck disable=SC2086
        gcc $dialect -mfpmath=387 "$folder"/*.c -lm -o "$folder/example" &&
            timeout 60 "$folder/example" | tail -n 1 > "$folder/printed" || fail "the example fails"
        awk -F, '{ right = $1 == 3 && ($2 - 0.5) ^ 2 < 1e-18 && $3 == 1 } END { exit !right }' \
            "$folder/printed" || fail "it ends with $(cat "$folder/printed")"
    done
}

case $3 in together | x87) $3 ;; *) one_case "$3" ;; esac
