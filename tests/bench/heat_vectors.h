#ifndef BENCH_HEAT_VECTORS_H
#define BENCH_HEAT_VECTORS_H

#include <nvector/nvector_serial.h>

/* Gives a serial vector, and its later clones, optimised arithmetic. */
void heat_speed_up(N_Vector v);

#endif
