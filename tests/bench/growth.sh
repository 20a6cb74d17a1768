#!/bin/sh
# Times emit and the compiler on models of two sizes, ten times apart.
# usage: growth.sh PROGRAM FOLDER
set -eu
program=$1 folder=$2
mkdir -p "$folder"

species() {
    awk -v species="$1" -f tests/bench/network.awk
}

events() {
    printf "x' = 1\ny' = 0\nglobal 1 x - [1..%d] {y = y + sin([j]*x)}\n" "$1"
}

sums() {
    printf "s1 = u1\ns[2..%d] = s[j-1] + u[j]\nu[1..%d]' = s[j]/%d - u[j]\n" "$1" "$1" "$1"
}

sines() {
    printf "s0 = x\ns[1..%d] = sin(s[j-1])\nx' = -s%d\n" "$1" "$1"
}

states() {
    printf "u1' = -u1\nu[2..%d]' = u[j-1] - u[j]^3\n" "$1"
}

# Prints the processor's seconds and the kilobytes of the command.
measured() {
    /usr/bin/time -o "$folder/time" -f '%U %S %M' "$@" 2> "$folder/log" || { cat "$folder/log" >&2; exit 2; }
    awk '{ printf "%.2f %d ", $1 + $2, $3 }' "$folder/time"
}

costs() {
    "$1" "$2" > "$folder/m.ode"
    measured "$program" emit radau:8 --model "$folder/m.ode" -o "$folder/out"
    # shellcheck disable=SC2086 # CC may have options
    measured ${CC:-cc} -O2 -fno-math-errno -march=native -Iruntime -c "$folder/out/m.c" -o "$folder/m.o"
}

status=0
for case in species:100 events:200 sums:300 sines:300 states:1000; do
    kind=${case%:*} size=${case#*:}
    small=$(costs "$kind" "$size")
    large=$(costs "$kind" $((10 * size)))
    # Ten times the size may cost this many times as much, which leaves room for the fill of factors.
    echo "$kind $size $small $large" | awk -v most=15 '{
        met = $7 + $9 <= most * ($3 + $5) && $8 <= most * $4 && $10 <= most * $6
        printf "%-8s %5d to %5d: emit %.2f to %.2f s and %d to %d MB, cc %.2f to %.2f s and %d to %d MB  %s\n",
            $1, $2, 10 * $2, $3, $7, $4 / 1024, $8 / 1024, $5, $9, $6 / 1024, $10 / 1024, met ? "met" : "missed"
        exit !met
    }' || status=1
done
exit $status
