# Writes a stiff reaction network of so many species, in the manner of air chemistry: each compound
# reacts with one of a few radicals, and decays at a rate that is either very fast or slow.
# usage: awk -v species=N -f network.awk

# Park and Miller's generator, so that every awk writes the same model.
function uniform() { seed = seed * 48271 % 2147483647; return seed / 2147483647 }
function between(low, high) { return low + int(uniform() * (high - low + 1)) }
function product_of(i) { return i == species ? radicals + 1 : between(i + 1, i + 12 < species ? i + 12 : species) }

# A species of 0 is none. The rate constant is from 10^low to 10^high.
function reaction(low, high, a, b, c, d,    name, digits) {
    name = "r" (++reactions)
    digits = between(100, 999)
    print name " = " digits "e" (between(low, high - 1) - 2) "*x" a (b ? "*x" b : "")
    rates[a] = rates[a] " - " name
    rates[b] = rates[b] " - " name
    rates[c] = rates[c] " + " name
    rates[d] = rates[d] " + " name
}

BEGIN {
    seed = 2024
    radicals = species < 75 ? 3 : int(species / 25)
    for (i = 1; i <= radicals; i++) {
        reaction(2, 5, i, 0, i % radicals + 1, 0)
        reaction(1, 4, i, i, between(radicals + 1, species), 0)
    }
    for (i = radicals + 1; i <= species; i++) {
        attacker = between(1, radicals)
        released = between(1, radicals)
        reaction(0, 3, i, attacker, product_of(i), released)
        is_fast = uniform() < 0.3
        reaction(is_fast ? 2 : -3, is_fast ? 7 : -1, i, 0, product_of(i), 0)
        if (uniform() < 0.3)
            reaction(-4, -2, i, 0, released, between(radicals + 1, i))
    }
    for (i = 1; i <= species; i++) {
        print "x" i "' = 0" rates[i]
        if (i > radicals && uniform() < 0.3)
            print "init x" i "=0." between(10, 99)
    }
    print "@ total=100"
}
