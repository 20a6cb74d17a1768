#include "ode/arguments.h"

#include <string.h>
#include <strings.h>

typedef struct {
    const string_list *all;
    const char *argument;
    const symbol_table *symbols;
} argument_search;

/* Whether the name, exactly as it is spelt, means something outside the function. */
static bool is_outer(const argument_search *search, const char *name)
{
    for (size_t i = 0; i < search->all->count; i++)
        if (strcmp(search->all->items[i], name) == 0)
            return false;
    const symbol *found = symbols_find(search->symbols, name, NULL);
    return strcmp(name, "t") == 0 || strcmp(name, "pi") == 0 ||
           (found != NULL && strcmp(found->source->name, name) == 0);
}

/* The first name like the argument that is outer, or that is not. With `renames`, every such name
 * gets the argument's spelling. */
static const syntax *find_like(syntax *tree, const argument_search *search, bool outer,
                               bool renames)
{
    if (tree->kind == SYNTAX_NAME && strcasecmp(tree->name, search->argument) == 0 &&
        is_outer(search, tree->name) == outer) {
        if (renames)
            memcpy(tree->name, search->argument, strlen(search->argument));
        return tree;
    }
    const syntax *first = NULL;
    for (size_t i = 0; i < tree->count; i++) {
        const syntax *found = find_like(&tree->operands[i], search, outer, renames);
        first = first != NULL ? first : found;
    }
    return first;
}

void arguments_settle(statement *function, const symbol_table *symbols, warning_list *warnings,
                      warning_list *differences)
{
    for (size_t i = 0; i < function->arguments.count; i++) {
        const argument_search search = {&function->arguments, function->arguments.items[i],
                                        symbols};
        const syntax *like = find_like(&function->value, &search, true, false);
        if (like == NULL)
            continue;
        if (find_like(&function->value, &search, false, false) != NULL) {
            warn_at(differences, like->at,
                    "'%s' is the model's own, but XPPAUT ignores letter case and takes it for the "
                    "argument '%s'; give the argument another name",
                    like->name, search.argument);
            continue;
        }
        warn_at(warnings, like->at,
                "'%s' stands for the argument '%s', which is otherwise unused, as it does in "
                "XPPAUT; spell them alike",
                like->name, search.argument);
        find_like(&function->value, &search, true, true);
    }
}
