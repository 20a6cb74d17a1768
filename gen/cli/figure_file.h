/* The SVG file that a command is asked to write. */
#ifndef CLI_FIGURE_FILE_H
#define CLI_FIGURE_FILE_H

#include "cli/arguments.h"
#include "figure/chart.h"

/* Refuses another ending than .svg, and what output_file_check refuses. `writer` is the command or
 * option, for the message. */
bool figure_file_check(const char *path, const arguments *given, const char *writer, fault *why);

/* The values of --label: none, or one for each of `count` methods. */
bool figure_check_labels(const string_list *labels, size_t count, fault *why);

/* Each says on standard error what it wrote. */
bool figure_file_write(const char *path, const text *svg, fault *why);
bool figure_file_write_chart(const char *path, const chart *figure, fault *why);

#endif
