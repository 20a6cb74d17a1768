#include "scheme/family.h"

#include <ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/spelling.h"
#include "scheme/collocation_families.h"
#include "scheme/delay_families.h"
#include "scheme/layer_families.h"
#include "scheme/multistep_families.h"
#include "scheme/stabilised_families.h"

typedef struct {
    const char *name, *example, *meaning;
    /* `arguments` are the comma-separated words after the colon. */
    bool (*derive)(scheme *s, const string_list *arguments, fault *why);
    bool may_be_bare; /* it needs no arguments */
} family;

static const family FAMILIES[] = {
    {"hermite", "s=3,p=1", "f and p derivatives at nodes 1..s; or any nodes: hermite:0@1,1/2,1@2",
     hermite_derive, false},
    {"jacobi", "1,2,2", "the highest order from 1 condition at 0, 2 inner nodes and 2 at 1",
     jacobi_derive, false},
    {"pade", "3,4", "3 conditions at node 0 and 4 at node 1", pade_derive, false},
    {"radau", "4", "Radau IIA nodes", radau_derive, false},
    {"gauss", "3", "Gauss nodes", gauss_derive, false},
    {"lobatto", "4", "Lobatto IIIA nodes", lobatto_derive, false},
    {"taylor", "3,degree=1", "for eps u' + a u = f; also taylor:3 and taylor:midpoint",
     taylor_derive, false},
    {"exponential", "1", "for the same equation, exact for constant a", exponential_derive, false},
    {"chebyshev", "10", "explicit, for u' = A u + b; with no number it chooses its stages",
     chebyshev_derive, true},
    {"rkc", "10", "explicit and of order 2; with no number it chooses its stages", rkc_derive,
     true},
    {"delay", "4", "for singular systems with delays and memory, by order", delay_derive, false},
    {"bdf", "5", "backward differentiation, for analysis only", bdf_derive, false},
    {"enright", "4", "Enright's second-derivative methods, for analysis only", enright_derive,
     false},
    {"sdbdf", "6", "second-derivative backward differentiation, for analysis only", sdbdf_derive,
     false},
};

void families_describe(text *out)
{
    for (size_t i = 0; i < COUNT_OF(FAMILIES); i++)
        text_printf(out, "  %s:%-*s %s\n", FAMILIES[i].name, 17 - (int)strlen(FAMILIES[i].name),
                    FAMILIES[i].example, FAMILIES[i].meaning);
}

static const family *find_family(const char *name, fault *why)
{
    spelling search = spelling_start(name);
    for (size_t i = 0; i < COUNT_OF(FAMILIES); i++) {
        if (strcasecmp(name, FAMILIES[i].name) == 0)
            return &FAMILIES[i];
        spelling_consider(&search, FAMILIES[i].name);
    }
    text known = {0};
    for (size_t i = 0; i < COUNT_OF(FAMILIES); i++)
        text_printf(&known, "%s%s", i > 0 ? ", " : "", FAMILIES[i].name);
    fault_record(why, (position){0}, "unknown scheme family '%.40s' (known: %s)%s", name,
                 text_string(&known), search.hint);
    text_clear(&known);
    return NULL;
}

/* The name without the blanks that may stand round its punctuation, and in lower case. */
static char *tidy_name(const char *name)
{
    text out = {0};
    for (const char *next = name; *next != '\0'; next++) {
        const char *after = next + strspn(next, " ");
        const bool parts_words =
            next > name && isalnum((unsigned char)next[-1]) && isalnum((unsigned char)*after);
        if (*next != ' ' || parts_words)
            text_printf(&out, "%c", tolower((unsigned char)*next));
    }
    return text_release(&out);
}

bool scheme_derive(scheme *s, const char *name, fault *why)
{
    *s = (scheme){.name = tidy_name(name)};
    const size_t length = strcspn(s->name, ":");
    char *family_name = string_slice(s->name, length);
    const family *found = find_family(family_name, why);
    free(family_name);
    if (found == NULL)
        return false;
    const bool bare = s->name[length] == '\0';
    if (bare ? !found->may_be_bare : s->name[length + 1] == '\0')
        return FAIL(why, "%s needs arguments, as in %s:%s", found->name, found->name,
                    found->example);
    string_list arguments = {0};
    if (!bare)
        string_list_split(&arguments, s->name + length + 1, ",");
    const bool ok = found->derive(s, &arguments, why);
    string_list_clear(&arguments);
    if (!ok)
        fault_prefix(why, s->name);
    return ok;
}

static bool expand(string_list *names, const char *pattern, int depth, fault *why)
{
    const char *dots = strstr(pattern, "..");
    if (names->count >= FAMILY_MAX_SCHEMES || depth > NODES_MAX_CONDITIONS)
        return FAIL(why, "this is past the limit of %d schemes, or %d ranges in a name",
                    FAMILY_MAX_SCHEMES, NODES_MAX_CONDITIONS);
    if (dots == NULL) {
        string_list_absorb(names, string_copy(pattern));
        return true;
    }
    const char *start = dots;
    while (start > pattern && isdigit((unsigned char)start[-1]))
        start--;
    char *rest = NULL;
    const long first = strtol(start, NULL, 10), last = strtol(dots + 2, &rest, 10);
    if (start == dots || !isdigit((unsigned char)dots[2]) || last < first || last > INT32_MAX)
        return FAIL(why, "a range runs from a whole number up to another, as in 1..6");
    bool ok = true;
    for (long value = first; ok && value <= last; value++) {
        char *name = string_printf("%.*s%ld%s", (int)(start - pattern), pattern, value, rest);
        ok = expand(names, name, depth + 1, why);
        free(name);
    }
    return ok;
}

bool scheme_names_expand(string_list *names, const char *pattern, fault *why)
{
    if (expand(names, pattern, 0, why))
        return true;
    fault_prefix(why, pattern);
    return false;
}
