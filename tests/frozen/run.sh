#!/bin/sh
# Holds today's code to what release 0.1.0 made. usage: run.sh BUILD-FOLDER CASE
# A case is a folder of steppers/, or "files".
set -eu
root=$(pwd)
frozen=$root/tests/frozen
build=$root/$1
case=$2
folder=$build/frozen/$case
rm -rf "$folder"
mkdir -p "$folder"
PATH=$build:$PATH

fail() {
    echo "tests/frozen, $case: $1" >&2
    exit 1
}

# Standard input must say what the file does.
agrees_with() {
    case $case in *float*) tolerance=2e-4 ;; *) tolerance=1e-5 ;; esac
    awk -v tolerance=$tolerance -f "$frozen/agree.awk" "$1" -
}

# Builds the old program with the stepper in this folder, and today's runtime.
runs_as_before() {
    ${CC:-cc} -std=c11 -Wall -Wextra -Werror -I"$root/runtime" ./*.c "$build/libsmith.a" -lm -o program &&
        ./program > printed && agrees_with "$frozen/steppers/$case/output.txt" < printed
}

stepper() {
    cp -R "$frozen/steppers/$case" "$folder/old"
    cp -R "$frozen/steppers/$case" "$folder/new"
    cd "$folder/old"
    runs_as_before || fail "the old stepper fails on today's runtime"
    cd "$folder/new"
    command=$(sed -n 's|^/\* \(stepsmith emit .*\)|\1|p' ./*.h | sed 1q)
    rm ./*.h
    find . -name '*.c' ! -name program.c -delete
    $command 2> log || fail "$(cat log)"
    runs_as_before || fail "the old program fails on today's stepper"
}

files() {
    cd "$frozen/files"
    while read -r command; do
        status=0
        # shellcheck disable=SC2086 # it holds several words
        STEPSMITH_CFLAGS=-O0 stepsmith $command > "$folder/printed" \
            2> /dev/null || status=$?
        echo "$command: exit $status"
        case $command in verify*) ;; *) cat "$folder/printed" ;; esac
    done < "$frozen/commands.txt" > "$folder/transcript"
    agrees_with "$frozen/transcript.txt" < "$folder/transcript" || fail "a file has changed its meaning"
}

if [ "$case" = files ]; then files; else stepper; fi
