#include "kpp/mechanism.h"

#include <stdlib.h>

void mechanism_init(mechanism *k)
{
    *k = (mechanism){.species_numbers.ignores_case = true, .language = LANGUAGES};
}

void mechanism_clear(mechanism *k)
{
    for (size_t i = 0; i < k->species_count; i++) {
        free(k->species[i].name);
        free(k->species[i].start.text);
    }
    for (size_t i = 0; i < k->reaction_count; i++) {
        kpp_reaction *reaction = &k->reactions[i];
        for (size_t j = 0; j < reaction->count; j++)
            fmpq_clear(reaction->participants[j].amount);
        free(reaction->participants);
        free(reaction->rate.text);
    }
    for (size_t language = 0; language < LANGUAGES; language++)
        for (size_t kind = 0; kind < INLINE_KINDS; kind++)
            code_lines_clear(&k->code[language][kind]);
    free(k->species);
    free(k->reactions);
    free(k->factor.text);
    free(k->variable_start.text);
    free(k->fixed_start.text);
    name_table_clear(&k->species_numbers);
}

kpp_species *mechanism_find(const mechanism *k, const char *name)
{
    const size_t *number = name_table_find(&k->species_numbers, name);
    return number != NULL ? &k->species[*number] : NULL;
}

static bool has_code(const mechanism *k, code_language language)
{
    for (size_t kind = 0; kind < INLINE_KINDS; kind++)
        if (k->code[language][kind].count > 0)
            return true;
    return false;
}

code_language mechanism_language(const mechanism *k)
{
    if (k->language != LANGUAGES && has_code(k, k->language))
        return k->language;
    for (code_language language = 0; language < LANGUAGES; language++)
        if (has_code(k, language))
            return language;
    return k->language != LANGUAGES ? k->language : LANGUAGE_F90;
}
