/* Runs an emitted program, compiling it first unless the cache has it. */
#ifndef CLI_PROGRAM_H
#define CLI_PROGRAM_H

#include "base/files.h"
#include "cli/arguments.h"

typedef struct {
    const char *key; /* all that the sources follow from, besides stepsmith itself */
    bool (*emit)(file_set *sources, void *context, fault *why);
    void *context;
} program_recipe;

/* The program prints to this process's streams. With `output`, what it prints to standard output
 * is also kept there. */
exit_code program_run(const program_recipe *recipe, const string_list *words, text *output,
                      fault *why);

/* Runs it again, in silence. False unless the cache has it and it succeeds. */
bool program_ask(text *output, const program_recipe *recipe, const string_list *words);

#endif
