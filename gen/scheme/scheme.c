#include "scheme/scheme.h"

#include <stdlib.h>

void scheme_clear(scheme *s)
{
    free(s->name);
    characteristic_clear(&s->stability);
    if (s->free_form != NULL)
        s->free_form(s);
    *s = (scheme){0};
}
