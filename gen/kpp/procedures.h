/* The functions and subroutines of Fortran code, and the modules that lie beside a mechanism. */
#ifndef KPP_PROCEDURES_H
#define KPP_PROCEDURES_H

#include "base/names.h"
#include "kpp/code.h"
#include "model/inputs.h"

typedef struct {
    const code_line *header; /* the body follows it */
    size_t length;           /* of the body */
    bool is_inline, was_called;
} procedure;

/* Starts as {.numbers.ignores_case = true}. */
typedef struct {
    procedure *items;
    size_t count;
    name_table numbers;
} procedure_table;

void procedures_clear(procedure_table *table);

/* If the line at `index` opens a procedure, an interface or a type, gives the index after its end.
 * Otherwise gives `index`. */
size_t procedure_skip(const code_line *lines, size_t count, size_t index);

/* Adds those among the lines, which must outlive the table. Each hides any earlier of its name. */
void procedures_gather(procedure_table *table, const code_line *lines, size_t count,
                       bool is_inline);

/* NULL if there is none. It is valid until the table grows. */
procedure *procedures_find(const procedure_table *table, const char *name);

/* Passes the words before a procedure's name; false if the line is no header. */
bool procedure_accept_header(scanner *in, bool *is_function);

/* Sets `lines` to what stands between the start and the end of the module. */
bool module_read(code_lines *lines, input_list *inputs, const char *name, position at, fault *why);

#endif
