/* The program that `solve` runs. host_run.h lists its arguments. */
#include "host_run.h"

int main(int count, char **arguments)
{
    host_run run;
    if (count < 1 || !host_run_init(&run, &HOST_MODEL, arguments + 1))
        return HOST_BAD_INPUT;
    return HOST_MODEL.solve(&run);
}
