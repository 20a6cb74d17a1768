#include "cli/arguments.h"

#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/spelling.h"

void arguments_clear(arguments *given)
{
    string_list_clear(&given->operands);
    for (size_t i = 0; i < COMMAND_MAX_OPTIONS; i++) {
        free(given->values[i]);
        string_list_clear(&given->parts[i]);
    }
}

static const option *find_option(const option *options, const char *name)
{
    for (; options->name != NULL; options++)
        if (strcmp(options->name, name) == 0)
            return options;
    return NULL;
}

static bool unknown_option(const command *spec, const char *name, fault *why)
{
    spelling search = spelling_start(name);
    for (const option *known = spec->options; known->name != NULL; known++)
        spelling_consider(&search, known->name);
    return FAIL(why, "%s has no option %.40s%s", spec->name, name,
                search.nearest != NULL ? search.hint : "; --help lists its options");
}

static bool store(arguments *given, const option *found, const char *value, fault *why)
{
    char **slot = &given->values[found - given->options];
    if (value == NULL)
        return FAIL(why, "%s needs a value: %s %s", found->name, found->name, found->placeholder);
    if (*slot != NULL && !found->is_list)
        return FAIL(why, "%s is given twice", found->name);
    char *joined = *slot != NULL ? string_printf("%s,%s", *slot, value) : string_copy(value);
    free(*slot);
    *slot = joined;
    string_list_absorb(&given->parts[found - given->options], string_copy(value));
    return true;
}

bool arguments_parse(arguments *given, const command *spec, char *const *words, fault *why)
{
    *given = (arguments){.options = spec->options};
    for (bool options_ended = false; *words != NULL; words++) {
        const char *word = *words;
        if (options_ended || word[0] != '-' || word[1] == '\0') {
            const bool is_standard_input = !options_ended && strcmp(word, "-") == 0;
            string_list_absorb(&given->operands,
                               string_copy(is_standard_input ? "/dev/stdin" : word));
            continue;
        }
        options_ended = strcmp(word, "--") == 0;
        const size_t length = strcspn(word, "=");
        char *name = string_slice(word, length);
        const option *found = find_option(spec->options, name);
        bool ok = options_ended || found != NULL || unknown_option(spec, name, why);
        free(name);
        if (found != NULL && *found->placeholder == '\0')
            ok = word[length] == '=' ? FAIL(why, "%s takes no value", found->name)
                                     : store(given, found, "", why);
        else if (found != NULL)
            ok = store(given, found, word[length] == '=' ? word + length + 1 : *++words, why);
        if (!ok)
            return false;
    }
    if (given->operands.count == 0 && *spec->operands != '[')
        return FAIL(why, "%s needs %s, as in: stepsmith %s %s", spec->name, spec->operands,
                    spec->name, spec->example);
    return spec->takes_many || given->operands.count <= 1 ||
           FAIL(why, "%s takes one %s, so '%.80s' is one too many", spec->name, spec->operands,
                given->operands.items[1]);
}

const char *argument_text(const arguments *given, const char *name)
{
    return given->values[find_option(given->options, name) - given->options];
}

const string_list *argument_parts(const arguments *given, const char *name)
{
    return &given->parts[find_option(given->options, name) - given->options];
}

bool argument_whole(slong *value, const arguments *given, const char *name, slong least, slong most,
                    fault *why)
{
    const char *typed = argument_text(given, name);
    return typed == NULL || whole_parse(value, typed, least, most, name, why);
}

bool argument_choice(size_t *value, const arguments *given, const char *name, fault *why)
{
    const char *typed = argument_text(given, name);
    if (typed == NULL)
        return true;
    const char *listed = find_option(given->options, name)->placeholder;
    string_list choices = {0};
    string_list_split(&choices, listed, "|");
    for (*value = 0; *value < choices.count && strcmp(choices.items[*value], typed) != 0;)
        ++*value;
    const bool found = *value < choices.count;
    string_list_clear(&choices);
    return found || FAIL(why, "%s must be one of %s, not '%.40s'", name, listed, typed);
}

void command_describe(text *out, const command *spec)
{
    text_printf(out, "usage: stepsmith %s %s%s%s\n\n%s\n\n", spec->name, spec->operands,
                spec->takes_many ? "..." : "", spec->options->name != NULL ? " [OPTIONS]" : "",
                spec->summary);
    for (const option *known = spec->options; known->name != NULL; known++)
        text_printf(out, "  %s %-*s %s\n", known->name, 30 - (int)strlen(known->name),
                    known->placeholder, known->help);
    text_printf(out, "%sexample: stepsmith %s %s\n", spec->options->name != NULL ? "\n" : "",
                spec->name, spec->example);
}
