#include "cli/program.h"

#include <signal.h>

#include "base/memory.h"
#include "base/process.h"
#include "base/version.h"
#include "cli/cache.h"
#include "cli/compiler.h"
#include "cli/progress.h"
#include "cli/scheme_list.h"
#include "emit/solver.h"

static bool build(const cache_entry *entry, const stepper_job *job, const text *tools, fault *why)
{
    file_set sources = {0};
    progress_show("compiling", 0, 1);
    const bool ok =
        solver_emit(&sources, job, why) && cache_entry_build(entry, &sources, tools, why);
    progress_wipe();
    file_set_clear(&sources);
    return ok;
}

static bool find_or_build(cache_entry *entry, const stepper_job *job, fault *why)
{
    text tools = {0}, key = {0};
    text_printf(&tools, "%s\n", STEPSMITH_VERSION);
    file_identity(&tools, "/proc/self/exe");
    bool ok = compiler_identity(&tools, why);
    text_printf(&key, "%s%s %s %u\n", text_string(&tools), job->scheme->name, job->real->name,
                job->asked & SOLVER_FEATURES);
    scheme_add_table(&key, job->scheme);
    if (job->model != NULL)
        inputs_describe(&key, &job->model->inputs);
    ok = ok && cache_entry_init(entry, &key, why) &&
         (cache_entry_is_ready(entry) || build(entry, job, &tools, why));
    text_clear(&key);
    text_clear(&tools);
    return ok;
}

static bool run_and_keep(int *status, text *output, const string_list *line, fault *why)
{
    process_result result;
    const bool ok = process_capture(&result, line, "", why);
    fputs(text_string(&result.output), stdout);
    fputs(text_string(&result.errors), stderr);
    *status = result.status;
    *output = result.output;
    text_clear(&result.errors);
    return ok;
}

static exit_code run(const string_list *line, text *output, fault *why)
{
    int status = 0;
    if (!(output != NULL ? run_and_keep(&status, output, line, why)
                         : process_run(&status, line, why)))
        return EXIT_BAD_INPUT;
    if (status <= EXIT_BAD_INPUT)
        return (exit_code)status;
    if (status != 128 + SIGPIPE) /* the reader has all that it wants */
        fault_record(why, (position){0}, "the compiled solver %s ended with status %d",
                     line->items[0], status);
    return EXIT_BAD_INPUT;
}

/* Sets `line` to the command, once the program exists. */
static bool prepare(string_list *line, cache_entry *entry, const stepper_job *job,
                    const string_list *words, fault *why)
{
    if (!find_or_build(entry, job, why))
        return false;
    string_list_absorb(line, string_copy(entry->program));
    for (size_t i = 0; i < words->count; i++)
        string_list_absorb(line, string_copy(words->items[i]));
    return true;
}

exit_code program_run(const stepper_job *job, const string_list *words, text *output, fault *why)
{
    cache_entry entry = {0};
    string_list line = {0};
    const exit_code code =
        prepare(&line, &entry, job, words, why) ? run(&line, output, why) : EXIT_BAD_INPUT;
    string_list_clear(&line);
    cache_entry_clear(&entry);
    return code;
}

bool program_capture(process_result *result, const stepper_job *job, const string_list *words,
                     fault *why)
{
    cache_entry entry = {0};
    string_list line = {0};
    *result = (process_result){0};
    const bool ok =
        prepare(&line, &entry, job, words, why) && process_capture(result, &line, "", why);
    string_list_clear(&line);
    cache_entry_clear(&entry);
    return ok;
}

bool program_ask(text *output, const stepper_job *job, const string_list *words)
{
    process_result result;
    fault ignored;
    const bool ok = program_capture(&result, job, words, &ignored) && result.status == 0;
    text_add(output, text_string(&result.output));
    process_result_clear(&result);
    return ok;
}
