/* Fills templates through m4. No value can be taken for a macro, whatever text it holds. */
#ifndef BASE_TEMPLATE_H
#define BASE_TEMPLATE_H

#include "base/fault.h"

/* Starts as {0}. */
typedef struct {
    text definitions;
    string_list renamed; /* identifiers of the templates' own that gain a final '_' */
} template_values;

void template_values_clear(template_values *values);

/* Defines T_name. */
void template_set(template_values *values, const char *name, const char *value);
void template_set_whole(template_values *values, const char *name, long value);

/* The same, for a string that it frees. */
void template_absorb(template_values *values, const char *name, char *value);

/* Defines T_name, for templates to test, if the condition holds. */
void template_flag(template_values *values, const char *name, bool condition);

/* Appends files of templates/, named without any .m4, as in "core/stamp core/model.h". A file
 * without that ending is fixed C, which is copied but for three kinds of line:
 *
 *     #include "templates/FILE"   stands for that file, of either kind
 *     #ifdef T_name, #ifndef      with their #else and #endif, are decided here
 *     // ...                      is a note for maintainers, and is left out
 */
bool template_render(text *out, const template_values *values, const char *names, fault *why);

#endif
