#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/spelling.h"
#include "base/version.h"
#include "cli/commands.h"
#include "scheme/family.h"
#include "tables/published.h"

static const command *const COMMANDS[] = {&DERIVE_COMMAND, &ANGLE_COMMAND, &DESIGN_COMMAND,
                                          &VERIFY_COMMAND, &CHECK_COMMAND, &PLOT_COMMAND,
                                          &EMIT_COMMAND,   &SOLVE_COMMAND, &COMPARE_COMMAND};

static void print_help(FILE *stream, const command *spec)
{
    text out = {0};
    if (spec != NULL) {
        command_describe(&out, spec);
    } else {
        text_add(&out,
                 "usage: stepsmith COMMAND ...   (stepsmith COMMAND --help lists its options)\n\n");
        for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
            text_printf(&out, "  %-7s %s\n            stepsmith %s %s\n", COMMANDS[i]->name,
                        COMMANDS[i]->summary, COMMANDS[i]->name, COMMANDS[i]->example);
        text_add(&out, "\nSchemes (a whole number may be a range, as in radau:2..6):\n");
        families_describe(&out);
        published_describe(&out);
        text_add(&out, "\nExit status: 0 done, 1 the answer is no, 2 bad input.\n");
    }
    fputs(text_string(&out), stream);
    text_clear(&out);
}

static const command *find_command(const char *name, fault *why)
{
    spelling search = spelling_start(name);
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        if (strcmp(COMMANDS[i]->name, name) == 0)
            return COMMANDS[i];
        spelling_consider(&search, COMMANDS[i]->name);
    }
    fault_record(why, (position){0}, "unknown command '%.40s'%s", name,
                 search.nearest != NULL ? search.hint : "; --help lists the commands");
    return NULL;
}

static bool asks_for_help(char *const *words)
{
    for (; *words != NULL && strcmp(*words, "--") != 0; words++)
        if (strcmp(*words, "--help") == 0 || strcmp(*words, "-h") == 0)
            return true;
    return false;
}

static exit_code dispatch(char *const *words, fault *why)
{
    if (*words == NULL) {
        print_help(stderr, NULL);
        return EXIT_BAD_INPUT;
    }
    if (strcmp(*words, "--version") == 0) {
        puts("stepsmith " STEPSMITH_VERSION);
        return EXIT_DONE;
    }
    const bool help_first = strcmp(*words, "help") == 0;
    const command *spec = find_command(words[help_first && words[1] != NULL], why);
    if (help_first || asks_for_help(words)) {
        print_help(stdout, spec);
        return EXIT_DONE;
    }
    if (spec == NULL)
        return EXIT_BAD_INPUT;
    arguments given;
    const exit_code code =
        arguments_parse(&given, spec, words + 1, why) ? spec->run(&given, why) : EXIT_BAD_INPUT;
    arguments_clear(&given);
    return code;
}

int main(int count, char **words)
{
    /* In other locales, m4 may take the bytes of its quotes for letters. */
    setenv("LC_ALL", "C", 1);
    fault why = {0};
    exit_code code = dispatch(words + (count > 0), &why);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fault_record(&why, (position){0}, "cannot write the results: %s", strerror(errno));
        code = EXIT_BAD_INPUT;
    }
    if (code == EXIT_BAD_INPUT && why.message[0] != '\0')
        fprintf(stderr, "%s%s\n", why.located ? "" : "stepsmith: ", why.message);
    flint_cleanup();
    return (int)code;
}
