/* The program that `solve` runs. host_run.h lists its arguments. */
#include "host_run.h"

#ifdef __linux__
#include <signal.h>
#include <sys/prctl.h>
#endif

int main(int count, char **arguments)
{
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL); /* stepsmith cannot end us if it is itself killed outright */
#endif
    host_run run;
    if (count < 1 || !host_run_init(&run, &HOST_MODEL, arguments + 1))
        return HOST_BAD_INPUT;
    return HOST_MODEL.solve(&run);
}
