/* Runs the program that solves with a stepper, compiling it first unless the cache has it. */
#ifndef CLI_PROGRAM_H
#define CLI_PROGRAM_H

#include "base/process.h"
#include "cli/arguments.h"
#include "emit/emission.h"

/* `words` are the arguments that runtime/host/host_run.h lists. The program prints to this
 * process's streams. With `output`, what it prints to standard output is also kept there. */
exit_code program_run(const stepper_job *job, const string_list *words, text *output, fault *why);

/* Keeps all that it prints. The result needs process_result_clear whether or not this succeeds. */
bool program_capture(process_result *result, const stepper_job *job, const string_list *words,
                     fault *why);

/* Runs it in silence. False unless it succeeds. */
bool program_ask(text *output, const stepper_job *job, const string_list *words);

#endif
