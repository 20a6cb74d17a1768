/* Runs the program that solves with a stepper, compiling it first unless the cache has it. */
#ifndef CLI_PROGRAM_H
#define CLI_PROGRAM_H

#include "base/process.h"
#include "cli/arguments.h"
#include "emit/emission.h"

/* `words` are the arguments that runtime/host/host_run.h lists. The program prints to this
 * process's streams. With a sink, its rows go there instead. */
exit_code program_run(const stepper_job *job, const string_list *words, const line_sink *sink,
                      fault *why);

/* Keeps all that it prints. The result needs process_result_clear whether or not this succeeds. */
bool program_capture(process_result *result, const stepper_job *job, const string_list *words,
                     fault *why);

#endif
