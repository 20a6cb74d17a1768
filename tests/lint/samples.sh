#!/bin/sh
# usage: samples.sh PROGRAM FOLDER
# Emits samples.txt into the folder, and fails if some file of fixed C is in none of the samples.
set -eu
rm -rf "$2"
count=0
grep -v '^#' tests/lint/samples.txt | while read -r sample; do
    count=$((count + 1))
    # shellcheck disable=SC2086 # it holds several words
    "$1" emit $sample --name "sample$count" -o "$2" 2> /dev/null
done
cat "$2"/*.c generated/*.c > "$2/all"
for file in templates/*/*.[ch]; do
    case $file in templates/host/*) continue ;; esac # a line each, which every solve compiles
    grep -v '^//\|^#' "$file" | awk 'length > length(longest) { longest = $0 } END { print longest }' |
        grep -qxFf - "$2/all" || { echo "No line of tests/lint/samples.txt uses $file" >&2; exit 1; }
done
