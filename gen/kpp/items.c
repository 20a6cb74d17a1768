#include "kpp/items.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/spelling.h"

/* No reaction has so high an order; a mistyped one would be multiplied out. */
enum { MAX_REACTANT_AMOUNT = 100 };

/* The length of the comment that starts here, or 0. */
static size_t comment_length(const char *next)
{
    if (next[0] == '/' && next[1] == '/')
        return strcspn(next, "\n");
    const char *closing = *next == '{' ? strchr(next, '}') : NULL;
    return closing != NULL ? (size_t)(closing + 1 - next) : 0;
}

char item_peek(item_reader *r)
{
    while (code_peek(&r->in) != '\0' && comment_length(r->in.next) > 0)
        scanner_advance(&r->in, comment_length(r->in.next));
    return *r->in.next;
}

static bool accept(item_reader *r, char symbol)
{
    const bool comes = item_peek(r) == symbol;
    scanner_advance(&r->in, comes);
    return comes;
}

static bool unexpected(item_reader *r, const char *wanted)
{
    if (item_peek(r) == '{')
        return FAIL_AT(r->why, r->in.at, "this comment has no '}'");
    if (*r->in.next == '#' || *r->in.next == '\0')
        return FAIL_AT(r->why, r->in.at, "expected %s, but the section ends", wanted);
    scanner_unexpected(&r->in, wanted, r->why);
    return false;
}

static char *read_name(item_reader *r, const char *wanted)
{
    if (isalpha((unsigned char)item_peek(r)) || *r->in.next == '_')
        return scanner_name(&r->in, r->why);
    unexpected(r, wanted);
    return NULL;
}

/* The text up to the ';', with blanks for its comments. A '=' or ':' belongs to the next item. */
static bool read_text(item_reader *r, code_line *line)
{
    item_peek(r);
    const position at = r->in.at;
    text contents = {0};
    for (size_t comment = 0; comment > 0 || strchr(";#=:<", *r->in.next) == NULL;
         scanner_advance(&r->in, 1)) {
        if (comment == 0 && (comment = comment_length(r->in.next)) == 0 && *r->in.next == '{')
            break;
        text_add_bytes(&contents, comment > 0 && *r->in.next != '\n' ? " " : r->in.next, 1);
        comment -= comment > 0;
    }
    free(line->text);
    *line = code_line_make(text_release(&contents), at);
    if (*r->in.next == '{')
        return unexpected(r, "';'");
    return accept(r, ';') || FAIL_AT(r->why, at, "this needs a ';' at its end");
}

bool item_skip(item_reader *r)
{
    const position at = r->in.at;
    while (strchr(";#{", item_peek(r)) == NULL)
        scanner_advance(&r->in, 1);
    if (*r->in.next == '{')
        return unexpected(r, "';'");
    return accept(r, ';') || FAIL_AT(r->why, at, "this needs a ';' at its end");
}

static bool declare(item_reader *r, bool is_fixed)
{
    mechanism *k = r->mechanism;
    code_line atoms = {0};
    /* Exports of the Master Chemical Mechanism once opened with a nameless " = IGNORE;". */
    if (accept(r, '='))
        return item_skip(r);
    const position at = r->in.at;
    char *name = read_name(r, "a species");
    if (name == NULL)
        return false;
    const kpp_species *earlier = mechanism_find(k, name);
    if (earlier != NULL) {
        fault_record(r->why, at, "the species '%s' is already declared, at %.200s:%d", name,
                     earlier->at.file, earlier->at.line);
        free(name);
        return false;
    }
    name_table_add(&k->species_numbers, name, k->species_count);
    *APPEND(k->species, k->species_count) =
        (kpp_species){.name = name, .at = at, .is_fixed = is_fixed};
    const bool ok =
        accept(r, '=') ? read_text(r, &atoms) : accept(r, ';') || unexpected(r, "'=' or ';'");
    free(atoms.text);
    return ok;
}

bool item_declare_variable(item_reader *r)
{
    return declare(r, false);
}

bool item_declare_fixed(item_reader *r)
{
    return declare(r, true);
}

/* NULL on a fault. */
static kpp_species *find_species(item_reader *r, const char *name, position at)
{
    const mechanism *k = r->mechanism;
    kpp_species *found = mechanism_find(k, name);
    if (found != NULL)
        return found;
    spelling search = spelling_start(name);
    for (size_t i = 0; i < k->species_count; i++)
        spelling_consider(&search, k->species[i].name);
    fault_record(r->why, at, "the species '%s' is not declared in #DEFVAR or #DEFFIX%s", name,
                 k->species_count > 0
                     ? search.hint
                     : "; give the file that includes the species and the equations");
    return NULL;
}

enum { VARIABLE_SPECIES = 1, FIXED_SPECIES = 2 };

/* The kinds that a generic name stands for, or 0. */
static int generic_kinds(const char *name)
{
    static const char *const NAMES[] = {"VAR_SPEC", "FIX_SPEC", "ALL_SPEC"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (strcasecmp(name, NAMES[i]) == 0)
            return (int)i + 1;
    return 0;
}

static bool set_kind(item_reader *r, bool is_fixed)
{
    mechanism *k = r->mechanism;
    const position at = r->in.at;
    char *name = read_name(r, "a species");
    if (name == NULL)
        return false;
    const int kinds = generic_kinds(name);
    kpp_species *own = kinds == 0 ? find_species(r, name, at) : NULL;
    free(name);
    if (own != NULL)
        own->is_fixed = is_fixed;
    for (size_t i = 0; kinds != 0 && i < k->species_count; i++)
        if (kinds & (k->species[i].is_fixed ? FIXED_SPECIES : VARIABLE_SPECIES))
            k->species[i].is_fixed = is_fixed;
    return (kinds != 0 || own != NULL) && (accept(r, ';') || unexpected(r, "';'"));
}

bool item_make_variable(item_reader *r)
{
    return set_kind(r, false);
}

bool item_make_fixed(item_reader *r)
{
    return set_kind(r, true);
}

static bool read_default(item_reader *r, int kinds)
{
    const scanner start = r->in;
    if (kinds & VARIABLE_SPECIES && !read_text(r, &r->mechanism->variable_start))
        return false;
    if (!(kinds & FIXED_SPECIES))
        return true;
    r->in = start;
    return read_text(r, &r->mechanism->fixed_start);
}

bool item_initial_value(item_reader *r)
{
    const position at = r->in.at;
    char *name = read_name(r, "a species");
    bool ok = name != NULL && (accept(r, '=') || unexpected(r, "'='"));
    if (ok && strcasecmp(name, "CFACTOR") == 0) {
        ok = read_text(r, &r->mechanism->factor);
    } else if (ok && generic_kinds(name) != 0) {
        ok = read_default(r, generic_kinds(name));
    } else if (ok) {
        kpp_species *own = find_species(r, name, at);
        ok = own != NULL && read_text(r, &own->start);
        if (ok)
            own->is_used = true;
    }
    free(name);
    return ok;
}

static bool read_amount(item_reader *r, fmpq_t amount)
{
    decimal_form form;
    item_peek(r);
    if (!decimal_scan(amount, &form, r->in.next))
        return FAIL_AT(r->why, r->in.at,
                       "this number is past the limit of %d digits and exponents up to %d",
                       DECIMAL_MAX_DIGITS, DECIMAL_MAX_EXPONENT);
    scanner_advance(&r->in, form.length);
    if (form.length == 0)
        fmpq_one(amount);
    else
        accept(r, '*');
    return true;
}

static bool add_participant(item_reader *r, kpp_reaction *reaction, const fmpq_t amount,
                            bool is_reactant)
{
    item_peek(r);
    const position at = r->in.at;
    char *name = read_name(r, "a species");
    if (name == NULL)
        return false;
    const bool is_dummy = (strcasecmp(name, "hv") == 0 || strcasecmp(name, "PROD") == 0) &&
                          mechanism_find(r->mechanism, name) == NULL;
    kpp_species *own = is_dummy ? NULL : find_species(r, name, at);
    free(name);
    if (own == NULL)
        return is_dummy;
    if (is_reactant && (!fmpz_is_one(fmpq_denref(amount)) || fmpq_sgn(amount) <= 0 ||
                        fmpq_cmp_si(amount, MAX_REACTANT_AMOUNT) > 0))
        return FAIL_AT(
            r->why, at,
            "a reactant's coefficient is its order, and must be a whole number from 1 to "
            "%d; take any other loss as a negative product",
            MAX_REACTANT_AMOUNT);
    own->is_used = true;
    kpp_participant *added = APPEND(reaction->participants, reaction->count);
    added->species = (size_t)(own - r->mechanism->species);
    fmpq_init(added->amount);
    fmpq_set(added->amount, amount);
    return true;
}

/* Up to and with the '=' or the ':'. A side may be empty. */
static bool read_side(item_reader *r, kpp_reaction *reaction, char end)
{
    fmpq_t amount;
    fmpq_init(amount);
    bool ok = true;
    for (bool is_first = true; ok && !accept(r, end); is_first = false) {
        const bool is_negative = accept(r, '-');
        ok = (is_negative || accept(r, '+') || is_first ||
              unexpected(r, end == '=' ? "'+' or '='" : "'+' or ':'")) &&
             read_amount(r, amount);
        if (is_negative)
            fmpq_neg(amount, amount);
        ok = ok && add_participant(r, reaction, amount, end == '=');
    }
    fmpq_clear(amount);
    return ok;
}

bool item_equation(item_reader *r)
{
    mechanism *k = r->mechanism;
    if (accept(r, '<')) {
        scanner_advance(&r->in, strcspn(r->in.next, ">\n"));
        if (!accept(r, '>'))
            return unexpected(r, "'>' after the equation's tag");
    }
    kpp_reaction *reaction = APPEND(k->reactions, k->reaction_count);
    if (!read_side(r, reaction, '='))
        return false;
    reaction->reactant_count = reaction->count;
    return read_side(r, reaction, ':') && read_text(r, &reaction->rate);
}
