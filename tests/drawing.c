#include "drawing.h"

#include <stdlib.h>
#include <string.h>

#include "support.h"

static const char *path_data(const char *svg, const char *classes)
{
    const char *element = strstr(svg, keep(string_printf("<path class=\"%s", classes)));
    ck_assert_msg(element != NULL, "no path of class %s", classes);
    return strstr(element, " d=\"") + strlen(" d=\"");
}

static xy read_pair(const char **cursor)
{
    char *end = NULL;
    const double x = strtod(*cursor, &end), y = strtod(end + (*end == 'v'), &end);
    if (end == *cursor)
        ck_abort_msg("expected numbers at %.40s", *cursor);
    *cursor = end;
    return (xy){x, y};
}

outline drawn_path(const char *svg, const char *classes)
{
    outline drawn = {0};
    for (const char *next = path_data(svg, classes); *next == 'M'; next += strspn(next, "z\n")) {
        loop *line = APPEND(drawn.loops, drawn.count);
        for (xy at = {0, 0}; line->count == 0 || strchr("zM\"", *next) == NULL;
             next += *next == '\n') {
            next += *next == 'M' || *next == 'l';
            const xy step = read_pair(&next);
            at = (xy){at.x + step.x, at.y + step.y};
            *APPEND(line->points, line->count) = at;
        }
    }
    return drawn;
}

box drawn_frame(const char *svg)
{
    for (const char *rest = svg;;) {
        rest = path_data(rest, "frame") + 1;
        const xy corner = read_pair(&rest);
        if (*rest++ == 'h') {
            const xy size = read_pair(&rest);
            return (box){corner.x, corner.y, size.x, size.y};
        }
    }
}

void assert_well_formed(const char *svg)
{
    const char *open[8];
    size_t depth = 0;
    for (const char *next = svg; *next != '\0'; next++) {
        if ((*next != '\n' && (*next < ' ' || *next > '~')) || (*next == '&' && next[1] != '#'))
            ck_abort_msg("a stray character at %.40s", next);
        if (*next != '<' || next[1] == '?' || next[1] == '!')
            continue;
        const size_t length = strcspn(next + 1, "<>");
        ck_assert(next[length + 1] == '>' && depth < COUNT_OF(open));
        if (next[1] == '/')
            ck_assert(depth > 0 && strncmp(open[--depth], next + 2, length - 1) == 0);
        else if (next[length] != '/')
            open[depth++] = next + 1;
    }
    ck_assert_uint_eq(depth, 0);
    ck_assert(strstr(svg, "nan") == NULL && strstr(svg, "inf") == NULL);
}
