#include "report/columns.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

void columns_text(text *out, const string_list *cells, size_t columns)
{
    size_t *widths = memory_new(columns, sizeof *widths);
    for (size_t i = cells->count; i-- > 0;) {
        size_t *width = &widths[i % columns];
        if (strlen(cells->items[i]) > *width && (i >= columns || *width > 0))
            *width = strlen(cells->items[i]);
    }
    int padding = 0;
    for (size_t i = 0; i < cells->count; i++) {
        const char *cell = *cells->items[i] != '\0' ? cells->items[i] : "-";
        if (widths[i % columns] > 0) {
            text_printf(out, "%*s%s", padding, "", cell);
            padding = (int)(widths[i % columns] + 2 - strlen(cell));
        }
        if (i % columns == columns - 1) {
            text_add(out, "\n");
            padding = 0;
        }
    }
    free(widths);
}
