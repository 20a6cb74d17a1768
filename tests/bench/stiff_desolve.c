#include "stiff_desolve.h"

#include <dlfcn.h>
#include <string.h>

/* deSolve reports a failure through this function of R, which would crash with R not running. */
void Rprintf(const char *format, ...);
void Rprintf(const char *format, ...)
{
    (void)format;
}

/* The same goes for these, which its Fortran calls. */
#define IGNORE(name) \
    void name(void); \
    void name(void) \
    { \
    }
IGNORE(rwarn_)
IGNORE(rexit_)
IGNORE(intpr_)
IGNORE(dblepr_)

bool desolve_load(void *function, const char *name, fault *why)
{
    void *library = dlopen(STIFF_DESOLVE, RTLD_NOW);
    void *symbol = library != NULL ? dlsym(library, name) : NULL;
    memcpy(function, &symbol, sizeof symbol);
    return symbol != NULL || FAIL(why, "cannot load %s: %s", name, dlerror());
}

radau5_function *radau5_load(fault *why)
{
    radau5_function *radau5 = NULL;
    desolve_load(&radau5, "radau5_", why);
    return radau5;
}
