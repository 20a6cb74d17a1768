/* The stepsmith runtime: what emitted steppers compile against. It needs only C11 and libm.
 *
 *     smith_step.h     steppers, systems and one fixed step
 *     smith_control.h  one step chosen to meet a tolerance
 *     smith_driver.h   whole intervals, with output at any time
 *     smith_events.h   times at which a function of the solution crosses zero
 *     smith_series.h   Taylor arithmetic, for schemes that match derivatives of f
 */
#ifndef SMITH_H_OF_VERSION_2
#define SMITH_H_OF_VERSION_2

/* Two copies of the runtime share their other guards, so the second would get the first's structs.
 * Version 1 has no such test, and can be stopped only by its guard. */
#if defined(SMITH_RUNTIME_VERSION) && SMITH_RUNTIME_VERSION != 2
#error "steppers with different versions of the stepsmith runtime need a source file each"
#elif defined(__GNUC__) && !defined(__TINYC__)
#pragma GCC poison SMITH_H
#endif

#include "smith_control.h"
#include "smith_driver.h"
#include "smith_series.h"
#include "smith_step.h"

#endif
