/* Enters an emitted stepper in the catalogue, through its public header. Compiled once for each.
 *   STIFF_HEADER, STIFF_name, STIFF_NAME   the stepper's header, its name, and that in capitals
 *   STIFF_SCHEME
 *   STIFF_MODEL                            undefined if callbacks drive it */
#include STIFF_HEADER

#include "stiff_catalogue.h"

#define STIFF_INIT STIFF_JOIN(STIFF_name, _init)

#ifdef STIFF_MODEL
static size_t workspace_size(size_t size)
{
    (void)size;
    return STIFF_JOIN(STIFF_NAME, _WORKSPACE_BYTES);
}

static smith_status init(smith_stepper *s, void *workspace, size_t bytes,
                         const stiff_system *system)
{
    return STIFF_INIT(s, workspace, bytes, NULL, system->t_start, system->start);
}

static const stiff_stepper STEPPER = {STIFF_SCHEME, STIFF_MODEL, workspace_size, init};
#else
static smith_status init(smith_stepper *s, void *workspace, size_t bytes,
                         const stiff_system *system)
{
    return STIFF_INIT(s, workspace, bytes, &system->callbacks, system->t_start, system->start);
}

static const stiff_stepper STEPPER = {STIFF_SCHEME, "", STIFF_JOIN(STIFF_name, _workspace_size),
                                      init};
#endif

__attribute__((constructor)) static void enter(void)
{
    catalogue_add_stepper(&STEPPER);
}
