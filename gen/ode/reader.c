#include "ode/reader.h"

#include "base/memory.h"

statement *reader_add(line_reader *r, statement_kind kind)
{
    scanner_peek(&r->in);
    if (r->list->count == MODEL_MAX_STATEMENTS) {
        fault_record(r->why, r->in.at, "the model is past the limit of %d definitions",
                     MODEL_MAX_STATEMENTS);
        return NULL;
    }
    statement *s = APPEND(r->list->items, r->list->count);
    s->kind = kind;
    s->at = r->in.at;
    return s;
}

statement *reader_open(line_reader *r, statement_kind kind)
{
    statement *s = reader_add(r, kind);
    if (s != NULL)
        s->name = subscripted_name(&r->in, &r->range, r->why);
    return s != NULL && s->name != NULL ? s : NULL;
}

bool reader_value(line_reader *r, statement *s)
{
    return s != NULL && scanner_expect(&r->in, "=", r->why) &&
           syntax_parse_in_model(&s->value, &r->in, &r->range, false, r->why);
}
