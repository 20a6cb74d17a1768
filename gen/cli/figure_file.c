#include "cli/figure_file.h"

#include <string.h>

#include "base/files.h"
#include "base/path.h"
#include "cli/output_file.h"

bool figure_file_check(const char *path, const arguments *given, const char *writer, fault *why)
{
    const char *ending = strrchr(path_last_part(path), '.');
    if (strcmp(path, "-") == 0)
        return FAIL(why, "%s needs a file, since the results go to standard output", writer);
    if (ending != NULL && !path_has_ending(path, ".svg"))
        return FAIL(why,
                    "%s writes SVG, so name the file .svg and not %.20s; rsvg-convert makes a PDF "
                    "or PNG of it",
                    writer, ending);
    return output_file_check(path, OUTPUT_SVG, given, writer, why);
}

bool figure_check_labels(const string_list *labels, size_t count, fault *why)
{
    return labels->count == 0 || labels->count == count ||
           FAIL(why, "--label is given %zu time%s for %zu method%s; give it once for each",
                labels->count, plural((long)labels->count), count, plural((long)count));
}

bool figure_file_write(const char *path, const text *svg, fault *why)
{
    const bool ok = file_write(path, svg, why);
    if (ok)
        fprintf(stderr, "wrote %s\n", path);
    return ok;
}

bool figure_file_write_chart(const char *path, const chart *figure, fault *why)
{
    text svg = {0};
    const bool ok = chart_svg(&svg, figure, why) && figure_file_write(path, &svg, why);
    text_clear(&svg);
    return ok;
}
