#include "cli/solve_table.h"

bool solve_has_table(const arguments *given)
{
    (void)given;
    return false;
}

exit_code solve_table(const arguments *given, fault *why)
{
    fault_record(why, (position){0}, "%s is not a table", given->operands.items[0]);
    return EXIT_BAD_INPUT;
}
