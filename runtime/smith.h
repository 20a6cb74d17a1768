/* The stepsmith runtime: what emitted steppers compile against. It needs only C11 and libm.
 *
 *     smith_step.h     steppers, systems and one fixed step
 *     smith_control.h  one step chosen to meet a tolerance
 *     smith_driver.h   whole intervals, with output at any time
 *     smith_events.h   times at which a function of the solution crosses zero
 *     smith_series.h   Taylor arithmetic, for schemes that match derivatives of f
 */
#ifndef SMITH_H
#define SMITH_H

#include "smith_control.h"
#include "smith_driver.h"
#include "smith_series.h"
#include "smith_step.h"

#endif
