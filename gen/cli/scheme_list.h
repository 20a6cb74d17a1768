/* The schemes named on a command line. */
#ifndef CLI_SCHEME_LIST_H
#define CLI_SCHEME_LIST_H

#include "base/real.h"
#include "scheme/family.h"

typedef struct {
    scheme *items;
    struct method **sources; /* for each item, the file it was read from, or NULL */
    size_t count;
} scheme_list;

/* Derives them all, so that a bad name stops the command before it prints. The list needs
 * scheme_list_clear whether or not this succeeds. */
bool scheme_list_init(scheme_list *list, const string_list *patterns, fault *why);

/* The same for SCHEME|FILE operands. A method file gives a scheme of FORM_CHARACTERISTIC and
 * order 0, named by its path. A scheme with no characteristic polynomial is refused. */
bool scheme_list_init_methods(scheme_list *list, const string_list *operands, fault *why);
void scheme_list_clear(scheme_list *list);

/* For commands that take no range. The scheme needs scheme_clear either way. */
bool scheme_derive_single(scheme *s, const char *name, fault *why);

/* The same for commands that make a stepper, which also take a method file. */
bool scheme_for_stepper(scheme *s, const char *operand, const real_type *real, fault *why);
bool scheme_list_init_steppers(scheme_list *list, const string_list *operands,
                               const real_type *real, fault *why);

/* A file that exists comes first. Otherwise a dot or a slash before any colon shows a path. */
bool operand_names_file(const char *operand);

/* Says on standard error how a method file was understood. */
void method_notes_print(const struct method *m);

/* Appends its table as a method file, if it has one: a file may change and keep its name. */
void scheme_add_table(text *out, const scheme *s);

/* Whether it names a method file or a published table, and that method. NULL on a fault. */
bool operand_has_method(const char *operand);
struct method *operand_method(const char *operand, fault *why);

#endif
