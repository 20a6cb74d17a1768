/* usage: suite PROGRAM RTOL 'SCHEME...' MODEL...
 * A table for each scheme, where "default" is solve's own choice. Exit 1 if any model fails. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../qualify.h"
#include "base/memory.h"
#include "base/path.h"
#include "scheme/family.h"

typedef struct {
    const char *program;
    double rtol;
    char **models;
    int model_count;
} suite_run;

static bool add_schemes(string_list *names, const char *list, fault *why)
{
    string_list patterns = {0};
    string_list_split(&patterns, list, " ");
    bool ok = true;
    for (size_t i = 0; ok && i < patterns.count; i++) {
        if (strcmp(patterns.items[i], "default") == 0)
            string_list_absorb(names, string_copy("default"));
        else if (*patterns.items[i] != '\0')
            ok = scheme_names_expand(names, patterns.items[i], why);
    }
    for (size_t i = 0; ok && i < names->count; i++) {
        scheme s = {0};
        ok = strcmp(names->items[i], "default") == 0 || scheme_derive(&s, names->items[i], why);
        scheme_clear(&s);
    }
    string_list_clear(&patterns);
    return ok && (names->count > 0 || FAIL(why, "no scheme is named"));
}

static bool print_row(qualification *total, const suite_run *run, const char *path,
                      const char *name)
{
    qualification one;
    fault why;
    printf("%-10s", path_last_part(path));
    if (!qualify(&one, run->program, path, strcmp(name, "default") != 0 ? name : NULL, run->rtol,
                 &why)) {
        printf(" FAIL: %s\n", why.message);
        return false;
    }
    printf(" %8.1e %8.0e %9ld %9ld %12ld %15ld  %s\n", one.error, one.bound, one.steps,
           one.rejected, one.evaluations, one.factorisations,
           one.error <= one.bound ? "ok" : "FAIL");
    total->steps += one.steps;
    total->rejected += one.rejected;
    total->evaluations += one.evaluations;
    total->factorisations += one.factorisations;
    return one.error <= one.bound;
}

static bool print_table(const suite_run *run, const char *name)
{
    qualification total = {0};
    int passed = 0;
    printf("%s at rtol %g\n%-10s %8s %8s %9s %9s %12s %15s\n", name, run->rtol, "model", "error",
           "bound", "steps", "rejected", "evaluations", "factorisations");
    for (int i = 0; i < run->model_count; i++) {
        passed += print_row(&total, run, run->models[i], name);
        fflush(stdout);
    }
    printf("%-28s %9ld %9ld %12ld %15ld\n", "total", total.steps, total.rejected, total.evaluations,
           total.factorisations);
    printf("%s %s: %d of %d models pass\n\n", name,
           passed == run->model_count ? "qualifies" : "does not qualify", passed, run->model_count);
    return passed == run->model_count;
}

int main(int count, char **words)
{
    if (count < 5 || !(strtod(words[2], NULL) > 0)) {
        fputs("usage: suite PROGRAM RTOL 'SCHEME...' MODEL...\n", stderr);
        return 2;
    }
    const suite_run run = {words[1], strtod(words[2], NULL), words + 4, count - 4};
    string_list names = {0};
    fault why;
    int code = 0;
    if (!add_schemes(&names, words[3], &why)) {
        fprintf(stderr, "suite: %s\n", why.message);
        code = 2;
    }
    for (size_t i = 0; code != 2 && i < names.count; i++)
        code |= !print_table(&run, names.items[i]);
    string_list_clear(&names);
    return code;
}
