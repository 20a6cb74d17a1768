#include "kpp/program.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/syntax.h"
#include "kpp/assignments.h"
#include "kpp/laws.h"

/* A level of calls takes this much of the limit on nesting. */
enum { CALL_DEPTH = 4 };

static bool follow_lines(code_program *p, const code_line *lines, size_t count, position site);

static fault *fault_of(const code_program *p)
{
    return p->evaluator.store.why;
}

/* A variable is passed as itself, so that a subroutine can set it. NULL on a fault. */
static variable *read_argument(evaluator *e, scanner *in)
{
    code_peek(in);
    const position at = in->at;
    scanner after = *in;
    char *name = string_slice(in->next, code_name_length(&after));
    scanner_advance(&after, strlen(name));
    const variable *known = store_find(&e->store, name);
    bool is_variable = *name != '\0' && strncasecmp(name, "ind_", strlen("ind_")) != 0;
    if (code_skip_brackets(&after))
        is_variable &= (known != NULL && known->is_array) || expression_is_concentrations(e, name);
    free(name);
    if (is_variable && (code_peek(&after) == ',' || *after.next == ')'))
        return expression_variable(e, in);
    const code_value value = expression_read(e, in);
    if (value.term == NO_TERM)
        return NULL;
    variable *copy = store_add(&e->store, NULL, "argument", at);
    copy->value = value;
    copy->is_local = copy->is_constant = true;
    return copy;
}

/* Reads the list of a call beside that of the header, and gives each name its variable. */
static bool bind_arguments(evaluator *e, name_table *locals, scanner *header, scanner *in,
                           position at)
{
    const bool has_names = code_accept(header, "(") && !code_accept(header, ")");
    const bool has_values = code_accept(in, "(") && !code_accept(in, ")");
    bool more_names = has_names, more_values = has_values;
    for (; more_names && more_values; more_values = code_accept(in, ",")) {
        const variable *passed = read_argument(e, in);
        char *name = passed != NULL ? code_name(header, e->store.why) : NULL;
        if (name == NULL)
            return false;
        name_table_add(locals, name, passed->number);
        free(name);
        more_names = code_accept(header, ",");
    }
    if (more_names != more_values)
        return FAIL_AT(e->store.why, at, "this call has too %s arguments",
                       more_names ? "few" : "many");
    return !has_names ||
           (code_expect(in, ")", e->store.why) && code_expect(header, ")", e->store.why));
}

/* After the header's arguments. The result bears the function's name unless it is given another. */
static variable *add_result(variable_store *store, scanner name, scanner header, bool is_integer)
{
    if (code_accept_word(&header, "result") && code_accept(&header, "("))
        name = header;
    const size_t length = code_name_length(&name);
    char *own = string_slice(name.next, length);
    variable *result = store_add(store, store->locals, own, name.at);
    result->is_integer = is_integer;
    free(own);
    return result;
}

/* From after the name in the call. A subroutine gives TERM_ZERO. */
static code_value call(code_program *p, procedure *found, scanner *in, position at,
                       bool wants_function)
{
    evaluator *e = &p->evaluator;
    found->was_called = true;
    const procedure called = *found;
    scanner header = {called.header->text, called.header->at}, type = header;
    bool is_function = false;
    procedure_accept_header(&header, &is_function);
    const scanner name = header;
    scanner_advance(&header, code_name_length(&header));
    name_table locals = {.ignores_case = true}, *outer = e->store.locals;
    e->depth += CALL_DEPTH;
    bool ok =
        (is_function == wants_function ||
         FAIL_AT(fault_of(p), at, "this is %s", is_function ? "a function" : "a subroutine")) &&
        (e->depth < SYNTAX_MAX_NESTING ||
         FAIL_AT(fault_of(p), at, "calls are nested past the limit of %d levels",
                 SYNTAX_MAX_NESTING / CALL_DEPTH)) &&
        bind_arguments(e, &locals, &header, in, at);
    e->store.locals = &locals;
    variable *result = ok && is_function
                           ? add_result(&e->store, name, header, code_accept_word(&type, "integer"))
                           : NULL;
    ok = ok && follow_lines(p, called.header + 1, called.length, at);
    code_value value = real_value(ok ? TERM_ZERO : NO_TERM);
    if (ok && result != NULL)
        value = variable_read(&e->store, result, at);
    e->store.locals = outer;
    e->depth -= CALL_DEPTH;
    name_table_clear(&locals);
    return value;
}

static code_value call_function(evaluator *e, procedure *function, scanner *in, position at)
{
    return call((code_program *)e, function, in, at, true);
}

/* SUN is always up to date. */
static bool follow_call(code_program *p, scanner *in)
{
    code_peek(in);
    const position at = in->at;
    char *name = code_name(in, fault_of(p));
    if (name == NULL)
        return false;
    procedure *found = procedures_find(&p->evaluator.procedures, name);
    const bool ok =
        found != NULL
            ? call(p, found, in, at, false).term != NO_TERM && code_expect_end(in, fault_of(p))
            : strcasecmp(name, "Update_SUN") == 0 ||
                  FAIL_AT(fault_of(p), at,
                          "the subroutine '%s' is neither inline nor in a module "
                          "that USE names, so what it does is not known",
                          name);
    free(name);
    return ok;
}

/* Those that KPP would write for the mechanism, and Fortran's own. */
static bool is_supplied(const char *module)
{
    static const char *const ENDINGS[] = {"_Precision", "_Parameters", "_Global", "_Rates",
                                          "_Monitor",   "_Util",       "_Model"};
    const char *ending = strrchr(module, '_');
    for (size_t i = 0; ending != NULL && i < COUNT_OF(ENDINGS); i++)
        if (strcasecmp(ending, ENDINGS[i]) == 0)
            return true;
    return strncasecmp(module, "iso_", strlen("iso_")) == 0 ||
           strncasecmp(module, "ieee_", strlen("ieee_")) == 0;
}

static bool follow_module(code_program *p, code_lines module, position at)
{
    evaluator *e = &p->evaluator;
    *APPEND(p->modules, p->module_count) = module;
    if (e->depth >= SYNTAX_MAX_NESTING)
        return FAIL_AT(fault_of(p), at, "modules are nested past the limit of %d levels",
                       SYNTAX_MAX_NESTING / CALL_DEPTH);
    procedures_gather(&e->procedures, module.items, module.count, false);
    name_table *outer = e->store.locals;
    e->store.locals = NULL;
    e->depth += CALL_DEPTH;
    const bool ok = follow_lines(p, module.items, module.count, at);
    e->depth -= CALL_DEPTH;
    e->store.locals = outer;
    return ok;
}

static bool follow_use(code_program *p, scanner *in, position at)
{
    if (strstr(in->next, "=>") != NULL)
        return FAIL_AT(fault_of(p), at, "renaming with => is not supported");
    if (strstr(in->next, "::") != NULL)
        scanner_advance(in, (size_t)(strstr(in->next, "::") + 2 - in->next));
    char *name = code_name(in, fault_of(p));
    code_lines module = {0};
    const bool ok =
        name != NULL &&
        (is_supplied(name) || !name_table_add(&p->used, name, 0) ||
         (module_read(&module, &p->evaluator.store.model->inputs, name, at, fault_of(p)) &&
          follow_module(p, module, at)));
    free(name);
    return ok;
}

/* PARAMETER (a = 1, b = 2) */
static bool follow_constants(evaluator *e, scanner *in)
{
    bool ok = code_expect(in, "(", e->store.why);
    do {
        const position at = in->at;
        variable *v = ok ? expression_variable(e, in) : NULL;
        ok = v != NULL && code_expect(in, "=", e->store.why);
        const code_value value = ok ? expression_read(e, in) : real_value(NO_TERM);
        if (value.term == NO_TERM)
            return false;
        v->is_constant = true;
        ok = variable_assign(&e->store, v, value, at);
    } while (ok && code_accept(in, ","));
    return ok && code_expect(in, ")", e->store.why);
}

static bool only_prints(scanner in)
{
    static const char *const OUTPUT[] = {"print", "write",  "open",    "close",
                                         "flush", "printf", "fprintf", "disp"};
    if (code_accept_word(&in, "if"))
        code_skip_brackets(&in);
    return code_accept_any(&in, OUTPUT, COUNT_OF(OUTPUT));
}

static bool follow_line(code_program *p, scanner in)
{
    static const char *const EMPTY[] = {"implicit", "public",    "private",  "save",
                                        "contains", "intrinsic", "external", "common",
                                        "global",   "continue",  "intent"};
    evaluator *e = &p->evaluator;
    const position at = in.at;
    if (is_assignment(in))
        return assignment_follow(e, &in);
    if (is_declaration(in))
        return declaration_follow(e, &in);
    if (code_accept_word(&in, "use"))
        return follow_use(p, &in, at);
    if (code_accept_word(&in, "call"))
        return follow_call(p, &in);
    if (code_accept_word(&in, "parameter"))
        return follow_constants(e, &in);
    if (only_prints(in)) {
        warn_at(&e->store.model->warnings, at, "skipped this statement, which only writes output");
        return true;
    }
    const size_t length = code_name_length(&in);
    return code_accept_any(&in, EMPTY, COUNT_OF(EMPTY)) ||
           FAIL_AT(
               fault_of(p), at,
               "code that starts '%.*s' is not supported, and may change the result; only plain "
               "assignments are read",
               (int)FLINT_MIN(length > 0 ? length : strcspn(in.next, " \n"), SCANNER_MAX_NAME),
               in.next);
}

/* The rate laws lie in no file, so their faults are laid at `site`, where they are called. */
static bool follow_lines(code_program *p, const code_line *lines, size_t count, position site)
{
    for (size_t i = 0; i < count;) {
        scanner in = {lines[i].text, lines[i].at.file != NULL ? lines[i].at : site}, ahead = in;
        if (code_accept_word(&ahead, "return") && code_peek(&ahead) == '\0')
            return true;
        const size_t after = procedure_skip(lines, count, i);
        p->evaluator.work += (long)(after - i + strlen(in.next) / 8);
        if (!evaluator_has_room(&p->evaluator, in.at) || (after == i && !follow_line(p, in)))
            return false;
        i = after > i ? after : i + 1;
    }
    return true;
}

static const code_lines *code_of(const code_program *p, inline_kind kind)
{
    return &p->evaluator.store.mechanism->code[p->evaluator.store.language][kind];
}

void program_init(code_program *p, model *m, const mechanism *k, const parameter_plan *plan,
                  fault *why)
{
    *p = (code_program){.evaluator.call = call_function, .used.ignores_case = true};
    evaluator *e = &p->evaluator;
    e->procedures.numbers.ignores_case = true;
    store_init(&e->store, m, k, plan, why);
    laws_split(&p->laws);
    procedures_gather(&e->procedures, p->laws.items, p->laws.count, false);
    for (inline_kind kind = 0; e->store.language < LANGUAGE_C && kind < INLINE_KINDS; kind++)
        procedures_gather(&e->procedures, code_of(p, kind)->items, code_of(p, kind)->count, true);
}

void program_clear(code_program *p)
{
    for (size_t i = 0; i < p->module_count; i++)
        code_lines_clear(&p->modules[i]);
    free(p->modules);
    code_lines_clear(&p->laws);
    name_table_clear(&p->used);
    procedures_clear(&p->evaluator.procedures);
    store_clear(&p->evaluator.store);
}

bool program_follow(code_program *p, inline_kind kind)
{
    return follow_lines(p, code_of(p, kind)->items, code_of(p, kind)->count, (position){0});
}

static void warn_of_loose_code(const code_program *p, const code_lines *lines)
{
    const variable_store *store = &p->evaluator.store;
    for (size_t i = 0, after; i < lines->count; i = after) {
        after = store->language < LANGUAGE_C ? procedure_skip(lines->items, lines->count, i) : i;
        if (after == i) {
            warn_at(&store->model->warnings, lines->items[i].at,
                    "skipped this code, which no rate uses");
            return;
        }
    }
}

void program_warn_of_unused(const code_program *p)
{
    const evaluator *e = &p->evaluator;
    warning_list *warnings = &e->store.model->warnings;
    for (size_t i = 0; i < e->procedures.count; i++)
        if (e->procedures.items[i].is_inline && !e->procedures.items[i].was_called)
            warn_at(warnings, e->procedures.items[i].header->at,
                    "skipped this procedure, which nothing calls");
    warn_of_loose_code(p, code_of(p, INLINE_RATES));
    warn_of_loose_code(p, code_of(p, INLINE_UTIL));
    for (code_language language = 0; language < LANGUAGES; language++) {
        for (inline_kind kind = 0; kind < INLINE_KINDS; kind++) {
            const code_lines *other = &e->store.mechanism->code[language][kind];
            if (other->count > 0 && code_of(p, kind)->count == 0)
                warn_at(
                    warnings, other->items->at,
                    "skipped this code, as KPP would: it has no counterpart in the language that "
                    "is read, which #LANGUAGE chooses");
        }
    }
}
