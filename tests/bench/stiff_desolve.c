#include "stiff_desolve.h"

#include <dlfcn.h>
#include <string.h>

/* deSolve reports a failure through this function of R, which would crash with R not running. */
void Rprintf(const char *format, ...);
void Rprintf(const char *format, ...)
{
    (void)format;
}

radau5_function *radau5_load(fault *why)
{
    radau5_function *radau5 = NULL;
    void *library = dlopen(STIFF_DESOLVE, RTLD_NOW);
    void *symbol = library != NULL ? dlsym(library, "radau5_") : NULL;
    memcpy(&radau5, &symbol, sizeof symbol);
    if (symbol == NULL)
        fault_record(why, (position){0}, "cannot load RADAU5: %s", dlerror());
    return radau5;
}
