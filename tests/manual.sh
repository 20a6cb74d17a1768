#!/bin/bash
# Runs what one page of the manual shows, in a scratch folder that looks like the repository's root.
# usage: manual.sh PROGRAM SCRATCH-FOLDER PAGE
#
#   ```sh        each line is a command, which must exit 0, or as its comment "# exit N" says
#   ```console   commands follow "$ ", and each other line but "..." must be part of their output
#   ```c         the lines must stand together in a file that is compiled: an example, a header, or
#                what the page has emitted
# Lines that start with "make" are left to the other checks. Links must lead to a file, and to
# a heading if they name one. With SAMPLES, the page sees only that folder of an installation.
set -u
root=$PWD
page=$3
mkdir -p "$2"
scratch=$(cd "$2" && pwd) samples=${SAMPLES:-$root}
PATH="$(cd "$(dirname "$1")" && pwd):$PATH"
export OBJECTS=$scratch/objects ONCE=$root/tests/once.sh
cc() { sh "$ONCE" cc "$@"; }
export -f cc
folder=$scratch/$(basename "$page" .md)
rm -rf "$folder"
mkdir -p "$folder"
cd "$folder" || exit 2
ln -s "$samples/docs" "$samples/tests" .
[ "$samples" != "$root" ] || ln -s "$root/generated" "$root/runtime" .

fail() {
    echo "$page:$number: $1" >&2
    exit 1
}

run() {
    local expected=0
    [[ $1 == make\ * || -z $1 ]] && return
    [[ $1 =~ \#\ exit\ ([0-9]) ]] && expected=${BASH_REMATCH[1]}
    bash -c "$1" > printed 2>&1 < /dev/null
    local status=$?
    [ $status -eq "$expected" ] || fail "exit $status: $(tail -n 5 printed)"
}

check_excerpt() {
    local file
    for file in docs/examples/*.c runtime/*.h runtime/*/*.h generated/*.h ./*.[ch] ./*/example.c; do
        [[ -f $file && $(sed 's/^ *//' "$file") == *"$1"* ]] && return
    done
    fail "this C stands in no example or header"
}

has_heading() {
    sed -n 's/^##* //p' "$1" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-' | grep -qxF -- "$2"
}

check_links() {
    local rest=$1 link='\]\(([^)#:]*)(#([^)]*))?\)(.*)' target heading
    while [[ $rest =~ $link ]]; do
        target=$root/$(dirname "$page")/${BASH_REMATCH[1]:-$(basename "$page")}
        heading=${BASH_REMATCH[3]} rest=${BASH_REMATCH[4]}
        [ -e "$target" ] || fail "no file $target"
        [ -z "$heading" ] || has_heading "$target" "$heading" || fail "no heading #$heading in $target"
    done
}

number=0 kind=prose excerpt= pending=
while IFS= read -r line; do
    number=$((number + 1))
    if [[ $line == *\\ && ($kind == sh || $kind == console) ]]; then
        pending+=${line%\\}
        continue
    fi
    line=$pending$line pending=
    case $kind:$line in
    prose:'```'*) kind=${line#'```'} excerpt= ;;
    prose:*) check_links "$line" ;;
    c:'```') check_excerpt "${excerpt%$'\n'}" && kind=prose ;;
    *:'```') kind=prose ;;
    sh:*) run "$line" ;;
    console:'$ '*) run "${line#'$ '}" ;;
    console:...) ;;
    console:*) grep -qF -- "${line%...}" printed || fail "not in the output: $line" ;;
    c:*) excerpt+=${line#"${line%%[! ]*}"}$'\n' ;;
    esac
done < "$root/$page"
