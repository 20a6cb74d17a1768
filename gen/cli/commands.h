/* The commands, each in its own file. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli/arguments.h"

extern const command DERIVE_COMMAND, ANGLE_COMMAND, DESIGN_COMMAND, VERIFY_COMMAND, CHECK_COMMAND,
    PLOT_COMMAND, EMIT_COMMAND, SOLVE_COMMAND, COMPARE_COMMAND;

#endif
