#include "cli/program.h"

#include <signal.h>
#include <stdlib.h>

#include "base/memory.h"
#include "cli/cache.h"
#include "cli/compiler.h"
#include "cli/progress.h"
#include "cli/scheme_list.h"
#include "emit/solver.h"

/* A checksum of stepsmith's own objects, which the Makefile adds as it links them. */
extern const char BUILD_IDENTITY[];

/* The program's path, or NULL. Caller frees. */
static char *build(cache *store, const text *key, const stepper_job *job, fault *why)
{
    file_set sources = {0};
    char *kept = NULL;
    progress_show("compiling", 0, 1);
    if (solver_emit(&sources, job, why) && cache_open_workshop(store, why)) {
        char *made = string_printf("%s/solver", store->workshop);
        if (compiler_build(made, &sources, store, why))
            kept = cache_keep(store, key, "", made, why);
        free(made);
    }
    progress_wipe();
    if (store->folder != NULL)
        cache_close_workshop(store);
    file_set_clear(&sources);
    return kept;
}

static char *find_or_build(cache *store, const stepper_job *job, fault *why)
{
    text key = {0};
    text_printf(&key, "%s %s %s %u\n", BUILD_IDENTITY, job->scheme->name, job->real->name,
                job->asked & SOLVER_FEATURES);
    scheme_add_table(&key, job->scheme);
    if (job->model != NULL)
        inputs_describe(&key, &job->model->inputs);
    char *program = NULL;
    if (compiler_identity(&key, why)) {
        program = cache_find(store, &key, "");
        program = program != NULL ? program : build(store, &key, job, why);
    }
    text_clear(&key);
    return program;
}

static exit_code run(const string_list *line, const line_sink *sink, fault *why)
{
    int status = 0;
    if (!process_run(&status, line, sink, why))
        return EXIT_BAD_INPUT;
    if (status <= EXIT_BAD_INPUT)
        return (exit_code)status;
    if (status != 128 + SIGPIPE) /* the reader has all that it wants */
        fault_record(why, (position){0}, "the compiled solver %s ended with status %d",
                     line->items[0], status);
    return EXIT_BAD_INPUT;
}

/* Sets `line` to the command, once the program exists. The cache needs cache_clear either way. */
static bool prepare(string_list *line, cache *store, const stepper_job *job,
                    const string_list *words, fault *why)
{
    cache_init(store);
    char *program = find_or_build(store, job, why);
    if (program == NULL)
        return false;
    string_list_absorb(line, program);
    for (size_t i = 0; i < words->count; i++)
        string_list_absorb(line, string_copy(words->items[i]));
    return true;
}

exit_code program_run(const stepper_job *job, const string_list *words, const line_sink *sink,
                      fault *why)
{
    cache store;
    string_list line = {0};
    const exit_code code =
        prepare(&line, &store, job, words, why) ? run(&line, sink, why) : EXIT_BAD_INPUT;
    string_list_clear(&line);
    cache_clear(&store);
    return code;
}

bool program_capture(process_result *result, const stepper_job *job, const string_list *words,
                     fault *why)
{
    cache store;
    string_list line = {0};
    *result = (process_result){0};
    const bool ok =
        prepare(&line, &store, job, words, why) && process_capture(result, &line, "", why);
    string_list_clear(&line);
    cache_clear(&store);
    return ok;
}
