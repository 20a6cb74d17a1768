#!/bin/sh
# Runs a compiler, but takes the object of a runtime's file from $OBJECTS if the same text has been
# compiled with the same flags before. Nearly every check that builds a program needs those files.
# usage: once.sh COMPILER ARGUMENT...
set -eu
compiler=$1
shift
flags='' folders='' links=true last=''
for word; do
    case $last:$word in
    -o:* | *:-o | *:-l* | *.[coa]) ;;
    *:-I*) folders="$folders $word" ;;
    *:-c) links=false ;;
    *) flags="$flags $word" ;;
    esac
    last=$word
done

mkdir -p "$OBJECTS"
has_sources=false
for word; do
    shift
    case /$word in
    */smith_*.c)
        # shellcheck disable=SC2086 # these variables hold several words
        object=$OBJECTS/$({ echo "$compiler$flags" && "$compiler" $flags $folders -E -P "$word"; } | cksum | tr ' ' -).o
        if [ ! -e "$object" ]; then
            # shellcheck disable=SC2086
            "$compiler" $flags $folders -c "$word" -o "$object.$$"
            mv "$object.$$" "$object"
        fi
        if $links; then set -- "$@" "$object"; else cp "$object" "$(basename "$word" .c).o"; fi
        continue
        ;;
    *.c) has_sources=true ;;
    esac
    set -- "$@" "$word"
done
if $links || $has_sources; then exec "$compiler" "$@"; fi
