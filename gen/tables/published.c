#include "tables/published.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/assets.h"
#include "base/spelling.h"
#include "notation/reader.h"

const published_table PUBLISHED_TABLES[] = {
    {"rodas3", "Rosenbrock, for stiff models at about 2 digits", 3, 2},
    {"rodas4", "Rosenbrock, for 2 to 4 digits", 4, 3},
    {"rodas5p", "Rosenbrock, for 4 to 7 digits", 5, 4},
    {"dopri5", "explicit, by Dormand and Prince, for models that are not stiff", 5, 4},
    {"verner8", "explicit, by Verner, for the same at fine tolerances", 8, 7},
    {0}};

const published_table *published_find(const char *name)
{
    for (const published_table *next = PUBLISHED_TABLES; next->name != NULL; next++)
        if (strcasecmp(name, next->name) == 0)
            return next;
    return NULL;
}

method *published_method(const published_table *published, fault *why)
{
    char *path = string_printf("gen/tables/%s.txt", published->name);
    method *m = method_parse((const char *)asset_find(path)->contents, published->name, why);
    free(path);
    if (m != NULL)
        string_list_clear(&m->notes); /* they are for whoever typed the file */
    return m;
}

bool published_scheme(scheme *s, const published_table *published, fault *why)
{
    *s = (scheme){0};
    method *m = published_method(published, why);
    return m != NULL && table_scheme_init(s, m, published->name, published->order,
                                          published->embedded_order, why);
}

void published_suggest(fault *why, const char *name)
{
    spelling search = spelling_start(name);
    for (const published_table *next = PUBLISHED_TABLES; next->name != NULL; next++)
        spelling_consider(&search, next->name);
    if (search.nearest != NULL && strchr(name, ':') == NULL)
        fault_record(why, (position){0}, "unknown scheme '%.40s'%s", name, search.hint);
}

void published_describe(text *out)
{
    for (const published_table *next = PUBLISHED_TABLES; next->name != NULL; next++)
        text_printf(out, "  %-18s %s\n", next->name, next->meaning);
}
