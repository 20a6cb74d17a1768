#include "report/report_text.h"

#include <stdlib.h>

void text_add_signed(text *out, const number *value, slong digits)
{
    char *shown = number_string(value, digits);
    text_printf(out, "%c %s", *shown == '-' ? '-' : '+', shown + (*shown == '-'));
    free(shown);
}
