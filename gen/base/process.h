/* Runs other programs from an argument vector, never through a shell. */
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

/* Runs the program on this process's own streams. */
bool process_run(int *status, const string_list *command, fault *why);

/* The path at which PATH finds a program, or NULL. Caller frees. */
char *process_locate(const char *program);

/* The words of an environment variable such as CC, or of `fallback` if it has none. */
void command_add_setting(string_list *command, const char *variable, const char *fallback);

#endif
