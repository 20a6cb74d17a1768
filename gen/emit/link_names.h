/* The linker's names for what a stepper's header declares. */
#ifndef EMIT_LINK_NAMES_H
#define EMIT_LINK_NAMES_H

#include "emit/emission.h"

/* Outside double precision, has the header add the type to each, so that a caller compiled for one
 * precision cannot be linked to a stepper in another. */
void link_names_add(text *header, const stepper_job *job);

#endif
