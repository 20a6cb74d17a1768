/* Lines that state a condition: events, and conditions at the boundaries. */
#ifndef ODE_CONDITION_LINES_H
#define ODE_CONDITION_LINES_H

#include "ode/reader.h"

/* DIRECTION CONDITION {x=...; y=...}, with or without braces round the condition. */
bool read_event(line_reader *r);

/* Skips a condition that leaves the model an initial-value problem, and refuses any other. */
bool read_boundary(line_reader *r, position at);

#endif
