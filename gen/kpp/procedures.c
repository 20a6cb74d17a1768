#include "kpp/procedures.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/path.h"
#include "base/source.h"

void procedures_clear(procedure_table *table)
{
    free(table->items);
    name_table_clear(&table->numbers);
}

static scanner scan(const code_line *line)
{
    return (scanner){line->text, line->at};
}

bool procedure_accept_header(scanner *in, bool *is_function)
{
    if (code_accept_word(in, "end"))
        return false;
    for (size_t length; (length = code_name_length(in)) > 0;) {
        *is_function = code_accept_word(in, "function");
        if (*is_function || code_accept_word(in, "subroutine"))
            return code_name_length(in) > 0;
        scanner_advance(in, length);
        if (!code_skip_brackets(in) && code_accept(in, "*"))
            scanner_advance(in, strspn(in->next, "0123456789"));
    }
    return false;
}

static bool opens_unit(scanner in)
{
    scanner header = in;
    bool is_function = false;
    if (code_accept_word(&in, "interface") || code_accept_word(&in, "type"))
        return code_peek(&in) != '(' && *in.next != '=';
    return procedure_accept_header(&header, &is_function);
}

static bool closes_unit(scanner in)
{
    static const char *const UNITS[] = {"function", "subroutine", "interface", "type", "module"};
    static const char *const JOINED[] = {"endfunction", "endsubroutine", "endinterface", "endtype",
                                         "endmodule"};
    return code_accept_any(&in, JOINED, COUNT_OF(JOINED)) ||
           (code_accept_word(&in, "end") &&
            (code_peek(&in) == '\0' || code_accept_any(&in, UNITS, COUNT_OF(UNITS))));
}

size_t procedure_skip(const code_line *lines, size_t count, size_t index)
{
    if (!opens_unit(scan(&lines[index])))
        return index;
    for (long depth = 1; depth > 0 && ++index < count;)
        depth += opens_unit(scan(&lines[index])) - closes_unit(scan(&lines[index]));
    return index < count ? index + 1 : count;
}

static void add(procedure_table *table, const code_line *header, size_t length, bool is_inline)
{
    scanner in = scan(header);
    bool is_function = false;
    if (!procedure_accept_header(&in, &is_function))
        return;
    char *name = string_slice(in.next, code_name_length(&in));
    if (!name_table_add(&table->numbers, name, table->count))
        *name_table_find(&table->numbers, name) = table->count;
    free(name);
    length -= length > 0 && closes_unit(scan(header + length));
    *APPEND(table->items, table->count) = (procedure){header, length, is_inline, false};
}

void procedures_gather(procedure_table *table, const code_line *lines, size_t count, bool is_inline)
{
    for (size_t i = 0; i < count;) {
        const size_t after = procedure_skip(lines, count, i);
        if (after > i)
            add(table, &lines[i], after - i - 1, is_inline);
        i = after > i ? after : i + 1;
    }
}

procedure *procedures_find(const procedure_table *table, const char *name)
{
    const size_t *number = name_table_find(&table->numbers, name);
    return number != NULL ? &table->items[*number] : NULL;
}

/* Sets `lines` to the module's, if the file has it. */
static bool extract(code_lines *lines, scanner file, const char *name)
{
    code_lines all = {0};
    code_split(&all, file, strlen(file.next), LANGUAGE_F90);
    bool is_found = false;
    size_t i = 0;
    while (!is_found && i < all.count) {
        scanner in = scan(&all.items[i++]);
        is_found = code_accept_word(&in, "module") && code_accept_word(&in, name) &&
                   code_peek(&in) == '\0';
    }
    while (i < all.count && !closes_unit(scan(&all.items[i]))) {
        const size_t after = procedure_skip(all.items, all.count, i);
        do {
            *APPEND(lines->items, lines->count) = all.items[i];
            all.items[i].text = NULL;
        } while (++i < after);
    }
    code_lines_clear(&all);
    return is_found;
}

static bool has_module(const char *path, const char *name)
{
    text contents = {0};
    code_lines lines = {0};
    fault ignored;
    const bool found = source_read(&contents, path, INPUTS_MAX_BYTES, &ignored) &&
                       extract(&lines, scanner_start(text_string(&contents), path), name);
    code_lines_clear(&lines);
    text_clear(&contents);
    return found;
}

static int is_fortran(const struct dirent *entry)
{
    return path_has_ending(entry->d_name, ".f90") || path_has_ending(entry->d_name, ".f95");
}

/* A file that bears the module's name comes first. Counts those that have it; the caller frees. */
static size_t search_folder(char **found, const input_list *inputs, const char *name, position at)
{
    char *folder = string_printf("%.*s.", (int)(path_last_part(at.file) - at.file), at.file);
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_fortran, alphasort);
    size_t matches = 0;
    for (int round = 0; round < 2 && matches == 0; round++) {
        for (int i = 0; i < count; i++) {
            const char *file = entries[i]->d_name;
            const bool is_namesake =
                strncasecmp(file, name, strlen(name)) == 0 && file[strlen(name)] == '.';
            char *path = is_namesake == (round == 0) ? inputs_find(inputs, file, at) : NULL;
            if (path != NULL && has_module(path, name) && matches++ == 0)
                *found = path;
            else
                free(path);
        }
    }
    for (int i = 0; i < count; i++)
        free(entries[i]);
    free(entries);
    free(folder);
    return matches;
}

bool module_read(code_lines *lines, input_list *inputs, const char *name, position at, fault *why)
{
    char *path = NULL;
    size_t matches = search_folder(&path, inputs, name, at);
    if (matches == 0)
        matches = search_folder(&path, inputs, name, inputs_scanner(inputs, 0).at);
    scanner file;
    bool ok =
        matches == 1 || FAIL_AT(why, at, "%s .f90 file beside the mechanism holds the module '%s'",
                                matches == 0 ? "no" : "more than one", name);
    ok = ok && inputs_open(&file, inputs, path, NULL, at, why);
    if (ok)
        extract(lines, file, name);
    free(path);
    return ok;
}
