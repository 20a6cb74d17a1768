/* A command's description, and its parsed command line. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "base/exact.h"
#include "base/fault.h"

typedef enum { EXIT_DONE = 0, EXIT_ANSWER_IS_NO = 1, EXIT_BAD_INPUT = 2 } exit_code;

enum { COMMAND_MAX_OPTIONS = 24 };

typedef struct {
    const char *name, *placeholder, *help; /* a switch's placeholder and value are "" */
    bool is_list;                          /* given twice, its values join with a comma */
} option;

typedef struct {
    string_list operands;
    const option *options;
    char *values[COMMAND_MAX_OPTIONS];
    string_list parts[COMMAND_MAX_OPTIONS]; /* the same before they are joined */
} arguments;

typedef struct {
    const char *name, *operands, *summary, *example;
    bool takes_many; /* operands; one is needed unless `operands` is in brackets */
    option options[COMMAND_MAX_OPTIONS]; /* up to the first without a name */
    /* Sets the fault for EXIT_BAD_INPUT, unless it has printed the cause itself. */
    exit_code (*run)(const arguments *given, fault *why);
} command;

/* `words` ends in NULL. The result needs arguments_clear whether or not this succeeds. */
bool arguments_parse(arguments *given, const command *spec, char *const *words, fault *why);
void arguments_clear(arguments *given);

/* NULL if the option was not given. */
const char *argument_text(const arguments *given, const char *name);

/* The value of each time that a list was given, for values that may hold commas. */
const string_list *argument_parts(const arguments *given, const char *name);

/* Each leaves `value` as it is if the option was not given. */
bool argument_whole(slong *value, const arguments *given, const char *name, slong least, slong most,
                    fault *why);

/* The place of the option's value among the choices, which its placeholder lists as a|b|c. */
bool argument_choice(size_t *value, const arguments *given, const char *name, fault *why);

void command_describe(text *out, const command *spec);

#endif
