/* Runs other programs from an argument vector, never through a shell. A signal that ends this
 * process ends them first. */
#ifndef BASE_PROCESS_H
#define BASE_PROCESS_H

#include "base/fault.h"

typedef struct {
    text output, errors;
    int status; /* the exit code, or 128 plus the signal that ended it */
} process_result;

void process_result_clear(process_result *result);

/* Feeds `input` to the program and collects what it prints. False only if it could not be run. */
bool process_capture(process_result *result, const string_list *command, const char *input,
                     fault *why);

/* The same with no input, for a program that starts others, as a compiler does. */
bool process_capture_tree(process_result *result, const string_list *command, fault *why);

/* Takes a program's output as it comes, a line at a time with its end, until `take` gives false. */
typedef struct {
    bool (*take)(void *context, const char *line);
    void *context;
    bool is_quiet; /* the program's messages are dropped */
} line_sink;

/* Runs the program on this process's own streams, but for those of the sink if there is one. */
bool process_run(int *status, const string_list *command, const line_sink *sink, fault *why);

/* The path at which PATH finds a program, or NULL. Caller frees. */
char *process_locate(const char *program);

/* The words of an environment variable such as CC, or of `fallback` if it has none. They may be
 * quoted as in the shell. */
void command_add_setting(string_list *command, const char *variable, const char *fallback);

#endif
