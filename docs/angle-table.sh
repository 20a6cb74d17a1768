#!/bin/sh
# Prints angle-table.md. Every figure in it comes from the program named by $1.
set -eu
stepsmith=$1

# value KEY JSON: that member of each line. It fails if there is none.
value() {
    printf '%s\n' "$2" | sed -n "s/.*\"$1\": \"\{0,1\}\([^\",}]*\).*/\1/p" | grep .
}

# cells SCHEME...: a line for each, with its angle and order.
cells() {
    facts=$("$stepsmith" angle "$@" --digits 6 --format json)
    derived=$("$stepsmith" derive "$@" --digits 1 --format json)
    columns=$(value alpha "$facts" && value l_stable "$facts" && value order "$derived")
    echo "$columns" | awk -v n=$# '{ v[NR] = $0 } END { for (i = 1; i <= n; i++)
        print (v[i] == "null" ? "none" : v[i]) (v[n + i] == "true" ? " L" : ""), "(" v[2 * n + i] ")" }'
}

# fill PATTERN WORD...: the pattern once for each word, which takes the place of %c.
fill() {
    pattern=$1
    shift
    printf '%s\n' "$@" | sed "s/.*/$(echo "$pattern" | sed 's/%c/\&/g')/"
}

table_row() {
    printf '| %s |' "$1"
    echo "$2" | sed 's/.*/ & |/' | tr -d '\n'
    echo
}

# grid SCHEME ROW_NAME ROWS HEADING COLUMNS: in SCHEME, %r is the row and %c the column.
grid() {
    table_row "$2" "$(fill "$4" $5)"
    table_row --- "$(fill --- $5)"
    for row in $3; do
        line=$(cells $(fill "$(echo "$1" | sed "s/%r/$row/")" $5))
        table_row "$row" "$line"
    done
}

# published SCHEME DEGREES SOURCE
published() {
    judged=$("$stepsmith" angle "$1" --digits 6 --claim "$2" --format json) || [ $? -eq 1 ]
    verdict=$(value verdict "$judged")
    [ "$verdict" = too_large ] || { echo "$1: the claim of $2 is $verdict" >&2; exit 1; }
    alpha=$(value alpha "$judged")
    re=$(value re "$judged")
    im=$(value im "$judged")
    echo "| \`$1\` | $3 | $2 | $alpha | $re + ${im}i |"
}

cat <<'END'
# Angles by family

<!-- Made by `make docs` from angle-table.sh: edit that, and not this page. -->

Each cell gives the A(α) angle in degrees, proved and then rounded, with the order in brackets.
`90` means A-stable, `90 L` L-stable, and `none` that not even the negative axis is stable.
`stepsmith angle SCHEME --digits N` gives more digits. [schemes.md](schemes.md) defines the families.

## Where published values differ

Each point below lies inside the published sector and is unstable.
`stepsmith angle SCHEME --claim DEGREES` finds it.

| Scheme | Source | Published | Proved | Unstable at z = |
|---|---|---|---|---|
END
published hermite:s=3,p=1 85.914 'O. A. Dmitrieva (2013)'
published hermite:s=3,p=2 86.634 'O. A. Dmitrieva (2013)'
published pade:0,3 90 'V. G. Zverev (2006), as `taylor:3`'
cat <<'END'

Dmitrieva's growth factors treat the terms with derivatives of f as constants. They vanish at z = 0,
where a stability function must be 1. The orders 7 and 10 in that paper are the powers of the
residuals; the orders are 6 and 9. Zverev's third-order scheme is stable for every real a > 0, which
is less than A-stability.

## Hermite blocks, `hermite:s=S,p=P`

END
grid 'hermite:s=%r,p=%c' S '1 2 3 4 5 6' 'P = %c' '0 1 2 3'
cat <<'END'

## Three-point blocks with a node at 0, `hermite:0@Q,1@P,2@P,3@P`

END
grid 'hermite:0@%r,1@%c,2@%c,3@%c' Q '0 1 2' 'P = %c' '0 1 2'
cat <<'END'

## Two-point Hermite, `pade:K,L`

The column K = 0 also holds for `taylor:L`, which has the same stability function.

END
grid 'pade:%c,%r' L '1 2 3 4 5 6 7 8' 'K = %c' '0 1 2 3 4'
cat <<'END'

## Classical nodes

END
grid '%c:%r' Nodes '2 3 4 5 6' '`%c`' 'radau gauss lobatto'
cat <<'END'

## Multistep methods

END
grid '%c:%r' Steps '1 2 3 4 5 6 7 8 9 10 11' '`%c`' 'bdf enright sdbdf'
