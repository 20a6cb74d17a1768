#!/bin/sh
# Makes light copies of FLINT's and Arb's headers for clang-tidy; see prune.awk.
# usage: headers.sh FOLDER SOURCE..., with the paths of all that exact.h includes on standard input
set -eu
folder=$1
shift
rm -rf "$folder"
mkdir -p "$folder/flint"
headers=$(tr ' ' '\n' | grep '^/.*\.h$' | sort -u | while read -r header; do
    case $header in */flint/*) echo "$header" ;; *) grep -l 'This file is part of Arb' "$header" || true ;; esac
done)
# shellcheck disable=SC2086 # it holds several words
awk -v folder="$folder" -f tests/lint/prune.awk $headers "$@"
