# Compares two outputs line by line: numbers to a tolerance, and words exactly. A line of JSON may
# have gained keys, and a count of steps may differ.
function words_of(line, words) {
    sub(/in [0-9]+ steps/, "", line)
    return split(line, words, /[][ ,;:="{}]+/)
}

function size(x) {
    return x < 0 ? -x : x
}

function same(a, b,    number) {
    number = "^-?[0-9]+(\\.[0-9]*)?(e[-+]?[0-9]+)?$"
    if (a ~ number && b ~ number)
        return size(a - b) <= tolerance * (size(a) + 1e-3)
    return a "" == b ""
}

function agrees(old, new,    a, b, wanted, given, i, j) {
    wanted = words_of(old, a)
    given = words_of(new, b)
    for (i = j = 1; i <= wanted && j <= given; j++)
        i += same(a[i], b[j])
    return i > wanted && (given == wanted || old ~ /^\{/)
}

NR == FNR { expected[++lines] = $0; next }

!agrees(expected[++seen], $0) {
    printf "was: %s\nnow: %s\n", expected[seen], $0
    failed = 1
}

END { exit failed || seen != lines }
