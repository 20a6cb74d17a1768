#include "scheme/scheme.h"

#include <stdlib.h>

void scheme_clear(scheme *s)
{
    free(s->name);
    characteristic_clear(&s->stability);
    node_set_free(s->nodes);
    *s = (scheme){0};
}
