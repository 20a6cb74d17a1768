#include "ode/networks.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"

enum { MAX_SIZE = 1000000 };

/* XPPAUT goes by the first letters. Each letter of `operands` stands for one: the ends of a
 * convolution, the counts of outputs and of inputs, then the members of a network by initial. */
typedef struct {
    const char *start, *operands, *usage;
    network_layout layout;
} network_kind;

static const network_kind KINDS[] = {
    {"conv", "eomws", "conv(even, n, m, weights, x0)", NETWORK_REFLECTED},
    {"fconv", "eomwstf", "fconv(even, n, m, weights, x0, y0, f)", NETWORK_REFLECTED},
    {"spar", "omwis", "sparse(n, m, weights, indices, x0)", NETWORK_SPARSE},
    {"fspar", "omwistf", "fsparse(n, m, weights, indices, x0, y0, f)", NETWORK_SPARSE},
    {"dels", "omwils", "delsparse(n, m, weights, indices, lags, x0)", NETWORK_SPARSE},
    {"mmul", "mows", "mmult(m, n, weights, x0)", NETWORK_DENSE},
    {"fmmul", "mowstf", "fmmult(m, n, weights, x0, y0, f)", NETWORK_DENSE},
    {"delm", "mowls", "delmmult(m, n, weights, lags, x0)", NETWORK_DENSE},
};

static const network_kind *find_kind(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(KINDS); i++)
        if (strncasecmp(name, KINDS[i].start, strlen(KINDS[i].start)) == 0)
            return &KINDS[i];
    return NULL;
}

bool network_check_kind(const char *name, size_t length, position at, fault *why)
{
    return find_kind(name) != NULL ||
           FAIL_AT(why, at, "the special function '%.*s' is not supported",
                   (int)FLINT_MIN(length, SCANNER_MAX_NAME), name);
}

static bool read_count(long *count, const syntax *tree)
{
    if (tree->kind != SYNTAX_NUMBER || !fmpz_is_one(fmpq_denref(tree->value)) ||
        fmpq_is_zero(tree->value) || fmpq_cmp_si(tree->value, MAX_SIZE) > 0)
        return false;
    *count = fmpz_get_si(fmpq_numref(tree->value));
    return true;
}

static bool read_ends(network *net, const syntax *tree)
{
    const int letter = tree->kind == SYNTAX_NAME ? tolower((unsigned char)*tree->name) : 0;
    net->layout = letter == 'e'   ? NETWORK_REFLECTED
                  : letter == 'p' ? NETWORK_PERIODIC
                                  : NETWORK_PADDED;
    return net->layout != NETWORK_PADDED || letter == 'z' ||
           (tree->kind == SYNTAX_NUMBER && fmpq_is_zero(tree->value));
}

static bool read_operand(network *net, char role, const syntax *tree)
{
    static const char INITIALS[] = "wilstf";
    const syntax **members[] = {&net->weights, &net->indices, &net->lags,
                                &net->source,  &net->target,  &net->function};
    if (role == 'e')
        return read_ends(net, tree);
    if (role == 'o' || role == 'm')
        return read_count(role == 'o' ? &net->outputs : &net->inputs, tree);
    *members[strchr(INITIALS, role) - INITIALS] = tree;
    return tree->kind == SYNTAX_NAME;
}

bool network_init(network *net, const syntax *call, fault *why)
{
    const network_kind *kind = call->kind == SYNTAX_CALL ? find_kind(call->name) : NULL;
    if (kind == NULL)
        return FAIL_AT(why, call->at, "expected one special function, such as %s", KINDS->usage);
    *net = (network){.layout = kind->layout};
    bool ok = call->count == strlen(kind->operands);
    for (size_t i = 0; ok && i < call->count; i++)
        ok = read_operand(net, kind->operands[i], &call->operands[i]);
    if (net->layout < NETWORK_SPARSE)
        net->inputs = 2 * net->inputs + 1; /* m on each side */
    return ok || FAIL_AT(why, call->at, "expected %s, with whole numbers for n and m", kind->usage);
}

long network_entry(const network *net, long i, long k)
{
    return net->layout < NETWORK_SPARSE ? k : i * net->inputs + k;
}

long network_source(const network *net, long i, long k)
{
    const long n = net->outputs, place = i + k - net->inputs / 2;
    switch (net->layout) {
    case NETWORK_REFLECTED:
        if (labs(place) >= 2 * n)
            return -1;
        return labs(place) < n ? labs(place) : labs(2 * n - 2 - labs(place));
    case NETWORK_PERIODIC:
        return (place % n + n) % n;
    case NETWORK_PADDED:
        return place >= 0 && place < n ? place : -1;
    default:
        return k;
    }
}
