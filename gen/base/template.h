/* Fills templates through m4. No value can be taken for a macro, whatever text it holds. */
#ifndef BASE_TEMPLATE_H
#define BASE_TEMPLATE_H

#include "base/fault.h"

/* Starts as {0}. */
typedef struct {
    text definitions;
} template_values;

void template_values_clear(template_values *values);

/* Defines T_name. */
void template_set(template_values *values, const char *name, const char *value);
void template_set_whole(template_values *values, const char *name, long value);

/* The same, for a string that it frees. */
void template_absorb(template_values *values, const char *name, char *value);

bool template_has(const template_values *values, const char *name);

/* Appends the templates named in `parts`, such as "stamp model.h", as one text. */
bool template_render(text *out, const template_values *values, const char *parts, fault *why);

#endif
