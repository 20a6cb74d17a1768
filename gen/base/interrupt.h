/* Puts off a signal that would end the program, for as long as there is something to clean up. The
 * child that is running is ended, the work in hand fails and unwinds as after any other fault, and
 * the signal then takes its course. */
#ifndef BASE_INTERRUPT_H
#define BASE_INTERRUPT_H

#include <stdbool.h>
#include <sys/types.h>

/* These nest. The last release does not return if a signal has come. */
void interrupt_hold(void);
void interrupt_release(void);

bool interrupt_has_come(void);

/* What a signal is to end, as kill() names it, or 0. It is ended at once if one has come. */
void interrupt_set_child(pid_t target);

#endif
