#include "parameter/parameter.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "method/linear.h"
#include "notation/reader.h"
#include "scheme/collocation.h"
#include "scheme/family.h"

/* The same without blanks. Caller frees. */
static char *without_blanks(const char *typed)
{
    text out = {0};
    for (; *typed != '\0'; typed++)
        if (*typed != ' ')
            text_add_bytes(&out, typed, 1);
    return text_release(&out);
}

bool free_parameter_init(free_parameter *p, const char *typed, fault *why)
{
    *p = (free_parameter){0};
    fmpq_init(p->from);
    fmpq_init(p->to);
    char *plain = without_blanks(typed);
    const size_t length = strcspn(plain, "=");
    p->name = string_slice(plain, length);
    string_list ends = {0};
    string_list_split(&ends, plain + length + (plain[length] != '\0'), ":");
    bool ok = (length > 0 && !isdigit((unsigned char)*plain) && ends.count == 2) ||
              FAIL(why, "expected NAME=FROM:TO, as in g=0.1:1.5, not '%.40s'", typed);
    ok = ok && rational_parse(p->from, ends.items[0], why) &&
         rational_parse(p->to, ends.items[1], why) &&
         (fmpq_cmp(p->from, p->to) < 0 || FAIL(why, "FROM must be below TO in NAME=FROM:TO"));
    if (!ok)
        fault_prefix(why, "--vary");
    string_list_clear(&ends);
    free(plain);
    return ok;
}

void free_parameter_clear(free_parameter *p)
{
    free(p->name);
    fmpq_clear(p->from);
    fmpq_clear(p->to);
    scheme_clear(&p->sample);
    method_free(p->source);
}

slong free_parameter_place(slong index)
{
    enum { STRIDE = 12487 }; /* a prime near the golden section, so that the places spread evenly */
    return 1 + (index + 1) * STRIDE % (PARAMETER_PARTS - 1);
}

void free_parameter_sample(fmpq_t value, const free_parameter *p, slong place)
{
    fmpq_sub(value, p->to, p->from);
    fmpq_mul_si(value, value, place);
    fmpq_div_fmpz(value, value, &(fmpz){PARAMETER_PARTS});
    fmpq_add(value, value, p->from);
}

/* The formula for R holds with the nodes in any order. */
static bool scheme_at(characteristic *phi, const free_parameter *p, const fmpq_t value)
{
    const node_set *given = p->sample.nodes;
    node_set *set = node_set_new();
    bool distinct = true;
    for (slong i = 0; i < given->count; i++) {
        fmpq_set(set->end, i == p->node ? value : given->nodes[i].place.rational);
        distinct &= node_set_conditions_at(set, set->end) == 0;
        node_set_add(set, set->end, given->nodes[i].conditions);
    }
    const bool defined = distinct && !fmpq_is_zero(set->end);
    if (defined)
        collocation_characteristic(phi, set, set->end);
    node_set_free(set);
    return defined;
}

static bool find_node(free_parameter *p, const string_list *nodes, fault *why)
{
    size_t found = 0;
    for (size_t i = 0; i < nodes->count; i++) {
        const size_t length = strcspn(nodes->items[i], "@");
        if (length == strlen(p->name) && strncasecmp(nodes->items[i], p->name, length) == 0) {
            p->node = (slong)i;
            found++;
        }
    }
    return found == 1 ||
           FAIL(why, "--vary needs %.40s in the place of one node, as in hermite:0,%.40s,1",
                p->name, p->name);
}

static bool read_place(fmpq_t place, const char *argument, fault *why)
{
    char *typed = string_slice(argument, strcspn(argument, "@"));
    const bool ok = rational_parse(place, typed, why);
    free(typed);
    return ok;
}

/* Narrows the range to the node's neighbours, and sets `inside` to a short value between them. */
static bool keep_in_order(free_parameter *p, fmpq_t inside, const string_list *nodes, fault *why)
{
    const bool is_last = (size_t)p->node + 1 == nodes->count;
    fmpq *ends = _fmpq_vec_init(2), *below = ends, *above = ends + 1;
    bool ok = (p->node == 0 || read_place(below, nodes->items[p->node - 1], why)) &&
              (is_last || read_place(above, nodes->items[p->node + 1], why));
    if (fmpq_cmp(p->from, below) < 0) {
        fmpq_set(p->from, below);
        p->is_narrowed = true;
    }
    if (is_last) {
        fmpq_add_si(above, below, 2);
    } else if (fmpq_cmp(p->to, above) > 0) {
        fmpq_set(p->to, above);
        p->is_narrowed = true;
    }
    fmpq_add(inside, below, above);
    fmpq_div_2exp(inside, inside, 1);
    _fmpq_vec_clear(ends, 2);
    return ok && (fmpq_cmp(p->from, p->to) < 0 ||
                  FAIL(why,
                       "nodes must be increasing from 0, and no %.40s in this range is between "
                       "its neighbours",
                       p->name));
}

bool free_parameter_of_scheme(free_parameter *p, const char *name, fault *why)
{
    static const char FAMILY[] = "hermite:";
    char *plain = without_blanks(name);
    string_list nodes = {0};
    fmpq_t inside;
    fmpq_init(inside);
    if (strncasecmp(plain, FAMILY, strlen(FAMILY)) == 0)
        string_list_split(&nodes, plain + strlen(FAMILY), ",");
    bool ok = find_node(p, &nodes, why) && keep_in_order(p, inside, &nodes, why);
    text sample = {0};
    for (size_t i = 0; ok && i < nodes.count; i++) {
        text_add(&sample, i == 0 ? FAMILY : ",");
        if (i == (size_t)p->node)
            text_absorb(&sample, rational_string(inside));
        text_add(&sample, nodes.items[i] + (i == (size_t)p->node ? strlen(p->name) : 0));
    }
    ok = ok && scheme_derive(&p->sample, text_string(&sample), why);
    if (ok) {
        const node_set *set = p->sample.nodes;
        p->degree_bound =
            p->node + 1 == set->count ? set->conditions : set->nodes[p->node].conditions;
        p->method_at = scheme_at;
    }
    text_clear(&sample);
    fmpq_clear(inside);
    string_list_clear(&nodes);
    free(plain);
    return ok;
}

/* NULL on a fault. */
static method *read_at(characteristic *phi, const free_parameter *p, const fmpq_t value, fault *why)
{
    method *m = method_read_with(p->path, p->name, value, why);
    if (m != NULL && method_characteristic(phi, m, why))
        return m;
    method_free(m);
    return NULL;
}

static bool file_at(characteristic *phi, const free_parameter *p, const fmpq_t value)
{
    fault ignored = {0};
    method *m = read_at(phi, p, value, &ignored);
    const bool defined = m != NULL;
    method_free(m);
    return defined;
}

/* The polynomial is a determinant. Over their common denominator, each of its entries has at most
 * twice the degree of all the file's numbers together, allowing for a reciprocal such as 1/gamma.
 */
static slong degree_bound_of(const method *m)
{
    const slong size = FLINT_MAX(m->table.stages, m->formulas.count);
    return (slong)fmin(m->varied_degree * (size > 0 ? 2 * ((double)size + 1) : 1), INT32_MAX);
}

bool free_parameter_of_file(free_parameter *p, const char *path, fault *why)
{
    enum { TRIES = 3 };
    p->path = path;
    p->method_at = file_at;
    characteristic phi;
    fmpq_t value;
    fmpq_init(value);
    for (slong try = 0; p->source == NULL && try < TRIES; try++) {
        free_parameter_sample(value, p, free_parameter_place(try));
        p->source = read_at(&phi, p, value, why);
    }
    fmpq_clear(value);
    if (p->source == NULL)
        return false;
    characteristic_clear(&phi);
    p->degree_bound = degree_bound_of(p->source);
    return p->degree_bound > 0 ||
           FAIL(why, "no part of the method in %s depends on %.40s", path, p->name);
}
