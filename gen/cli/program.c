#include "cli/program.h"

#include <signal.h>

#include "base/memory.h"
#include "base/process.h"
#include "base/version.h"
#include "cli/cache.h"
#include "cli/compiler.h"
#include "cli/scheme_list.h"

static bool find_or_build(cache_entry *entry, const program_recipe *recipe, fault *why)
{
    text key = {0};
    text_printf(&key, "%s\n", STEPSMITH_VERSION);
    file_identity(&key, "/proc/self/exe");
    bool ok = compiler_identity(&key, why);
    text_add(&key, recipe->key);
    ok = ok && cache_entry_init(entry, &key, why);
    text_clear(&key);
    if (!ok || cache_entry_is_ready(entry))
        return ok;
    file_set sources = {0};
    show_progress("compiling", 0, 1);
    ok = recipe->emit(&sources, recipe->context, why) && cache_entry_build(entry, &sources, why);
    show_progress(NULL, 0, 0);
    file_set_clear(&sources);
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

exit_code program_run(const program_recipe *recipe, const string_list *words, text *output,
                      fault *why)
{
    cache_entry entry = {0};
    exit_code code = EXIT_BAD_INPUT;
    if (find_or_build(&entry, recipe, why)) {
        string_list line = {0};
        string_list_absorb(&line, string_copy(entry.program));
        for (size_t i = 0; i < words->count; i++)
            string_list_absorb(&line, string_copy(words->items[i]));
        code = run(&line, output, why);
        string_list_clear(&line);
    }
    cache_entry_clear(&entry);
    return code;
}
