/* Plain text in aligned columns. */
#ifndef REPORT_COLUMNS_H
#define REPORT_COLUMNS_H

#include "base/text.h"

/* `cells` runs row by row, and the first row is the heading. A column that is empty below its
 * heading is left out; any other empty cell shows as "-". */
void columns_text(text *out, const string_list *cells, size_t columns);

#endif
