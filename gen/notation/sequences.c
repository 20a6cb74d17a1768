#include "notation/sequences.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/surd_ball.h"
#include "notation/vocabulary.h"

enum { MAX_POINTS = 1000 };

static const char DECORATIONS[] = "hat bar tilde star";

void sequence_table_init(sequence_table *known, formula_set *set, evaluator *e,
                         const char *solution)
{
    *known = (sequence_table){.e = e, .set = set, .solution = solution};
    known->varies = memory_new(e->source->statement_count + 1, sizeof *known->varies);
}

void sequence_table_clear(sequence_table *known)
{
    for (slong i = 0; i < known->set->point_count; i++)
        free(known->sources[i].letter);
    free(known->sources);
    free(known->varies);
    entry_clear(&known->block_length);
    entry_clear(&known->greatest_in_block);
}

bool sequence_is_step(const expression *name)
{
    return name->kind == EXPRESSION_NAME && word_is_among(name->key, VOCABULARY_STEPS);
}

/* 1 for f, 2 for g, and 0 for any other letter. */
static slong derivative_of(const char *name)
{
    if (name[1] != '\0' && !word_is_among(name + 1, DECORATIONS))
        return 0;
    return *name == 'f' || *name == 'F' ? 1 : *name == 'g' ? 2 : 0;
}

bool sequence_is_symbol(const sequence_table *known, const expression *name)
{
    if (name->kind != EXPRESSION_NAME || name->count == 0 ||
        vocabulary_function(name->name) != FUNCTION_NONE)
        return false;
    if (strcmp(name->name, known->solution) == 0 || derivative_of(name->name) == 1)
        return true;
    if (span_has_name(name->operands->tokens, "n"))
        return true;
    return document_find(known->e->source, name->key, NULL) == NULL &&
           (derivative_of(name->name) > 0 ||
            span_has_name(name->operands->tokens, EVALUATE_INDEX_LETTERS));
}

/* The index less n. */
static bool read_offset(entry *offset, sequence_table *known, const expression *index)
{
    evaluator *e = known->e;
    entry next = {0};
    e->index = &(fmpq){0, 1};
    bool ok = evaluate_entry(offset, e, index);
    e->index = &(fmpq){1, 1};
    ok = ok && evaluate_entry(&next, e, index);
    e->index = NULL;
    fmpq_t slope;
    fmpq_init(slope);
    surd_sub(&next.value, &next.value, &offset->value);
    ok =
        ok && ((surd_get_fmpq(slope, &next.value) && (fmpq_is_zero(slope) || fmpq_is_one(slope))) ||
               FAIL_AT(e->with.why, offset->at, "an index must be n plus a number"));
    fmpq_clear(slope);
    entry_clear(&next);
    return ok;
}

static bool read_place(entry *place, sequence_table *known, const expression *name)
{
    if (name->count > 2)
        return FAIL_AT(known->e->with.why, name->tokens.first->at, "this has too many indices");
    if (name->count == 1)
        return read_offset(place, known, name->operands);
    entry block = {0};
    surd excess = {0};
    const bool ok =
        read_offset(&block, known, name->operands) && read_offset(place, known, name->operands + 1);
    surd_sub(&excess, &place->value, &known->greatest_in_block.value);
    if (surd_sign(&excess) > 0)
        entry_set(&known->greatest_in_block, place);
    known->leaves_block |= block.value.size > 0;
    entry_addmul(place, &block, &known->block_length, known->e->with.bits);
    surd_clear(&excess);
    entry_clear(&block);
    return ok;
}

/* Takes over the name. */
static bool add_point(slong *point, sequence_table *known, point_source source, char *name)
{
    formula_set *set = known->set;
    known->sources =
        memory_extend(known->sources, (size_t)set->point_count, sizeof *known->sources);
    *point = set->point_count;
    known->sources[*point] = source;
    *APPEND(set->points, set->point_count) =
        (formula_point){.name = name, .is_stage = strcmp(source.letter, known->solution) != 0};
    return set->point_count <= MAX_POINTS ||
           FAIL_AT(known->e->with.why, source.at, "this is past the limit of %d points",
                   MAX_POINTS);
}

static char *point_name(const char *letter, const entry *place)
{
    enum { SHORT_FRACTION = 24, DIGITS = 6 };
    if (place->value.size == 0)
        return string_printf("%s[n]", letter);
    char *offset = surd_string(&place->value, DIGITS);
    fmpq_t rational;
    fmpq_init(rational);
    if (strlen(offset) > SHORT_FRACTION && surd_get_fmpq(rational, &place->value)) {
        free(offset);
        offset = decimal_significant(rational, DIGITS);
    }
    char *name = string_printf("%s[n%s%s]", letter, *offset == '-' ? "" : "+", offset);
    fmpq_clear(rational);
    free(offset);
    return name;
}

static bool find_indexed(slong *point, sequence_table *known, const char *letter,
                         const expression *name)
{
    entry place = {0};
    bool ok = read_place(&place, known, name);
    const formula_set *set = known->set;
    for (*point = 0; *point < set->point_count; ++*point)
        if (strcmp(known->sources[*point].letter, letter) == 0 &&
            surd_equal(&set->points[*point].place.value, &place.value))
            break;
    if (ok && *point == set->point_count) {
        const point_source source = {.letter = string_copy(letter),
                                     .lacks_place =
                                         name->count == 2 && strcmp(letter, known->solution) != 0,
                                     .at = name->tokens.first->at};
        ok = add_point(point, known, source, point_name(letter, &place));
        entry_set(&set->points[*point].place, &place);
    }
    entry_clear(&place);
    return ok;
}

/* The argument of f is a stage by itself, and the same one wherever its name recurs. */
static bool find_argument(slong *point, sequence_table *known, const expression *argument)
{
    statement *defined = argument->kind == EXPRESSION_NAME
                             ? document_find(known->e->source, argument->key, NULL)
                             : NULL;
    const span value = defined != NULL ? defined->right : argument->tokens;
    slong stages = 0;
    for (*point = 0; *point < known->set->point_count; ++*point) {
        if (known->sources[*point].value.first == value.first)
            return true;
        stages += known->sources[*point].value.first != NULL;
    }
    if (defined != NULL)
        defined->is_used = true;
    const point_source source = {string_copy(""), value, true, value.first->at};
    return add_point(point, known, source, string_printf("stage %ld", stages + 1));
}

/* Whether f's last argument is a value of y, and not an index. */
static bool is_value(const sequence_table *known, const expression *tree)
{
    if (tree->kind != EXPRESSION_NAME || vocabulary_function(tree->name) != FUNCTION_NONE) {
        bool found = false;
        for (size_t i = 0; !found && i < tree->count; i++)
            found = is_value(known, tree->operands + i);
        return found;
    }
    const statement *defined = document_find(known->e->source, tree->key, NULL);
    return sequence_is_symbol(known, tree) ||
           (defined != NULL && span_has_name(defined->right, known->solution));
}

bool sequence_resolve(slong *point, slong *derivative, sequence_table *known,
                      const expression *name)
{
    const slong of_letter = derivative_of(name->name);
    const expression *last = name->operands + name->count - 1;
    *derivative = of_letter + name->primes;
    if (*derivative > FORMULAS_MAX_DERIVATIVE)
        return FAIL_AT(known->e->with.why, name->tokens.first->at,
                       "this is past the limit of %d derivatives", FORMULAS_MAX_DERIVATIVE);
    if (of_letter > 0 && is_value(known, last)) {
        const bool is_point =
            sequence_is_symbol(known, last) && derivative_of(last->name) + last->primes == 0;
        return is_point ? find_indexed(point, known, last->name, last)
                        : find_argument(point, known, last);
    }
    /* A bar on f is one on its y. */
    char *letter = of_letter > 0 ? string_printf("%s%s", known->solution, name->name + 1)
                                 : string_copy(name->name);
    const bool ok = find_indexed(point, known, letter, name);
    free(letter);
    return ok;
}
