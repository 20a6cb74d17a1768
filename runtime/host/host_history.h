/* The driver's calls, with a history that grows as it needs to. Any model may be run through them.
 */
#ifndef HOST_HISTORY_H
#define HOST_HISTORY_H

#include "host_model.h"
#include "smith_driver.h"

/* Starts as {.model = model}, and serves one stepper at a time. After SMITH_HISTORY_LOST it keeps
 * all of any later run. */
typedef struct {
    const host_model *model;
    void *memory;
    size_t bytes;
    smith_real span;
} host_history;

/* As smith_driver_init, for a stepper that has just been started. */
smith_status host_driver_init(host_history *own, smith_driver *driver, smith_stepper *s,
                              const smith_options *options, smith_real t_end);

smith_status host_driver_step(host_history *own, smith_driver *driver);
smith_status host_driver_sample(host_history *own, smith_driver *driver, smith_real t,
                                smith_real *y);

/* Adds the past values to the states y, at a time in the last step. */
static inline void host_add_past(const host_model *model, smith_stepper *s, smith_real t,
                                 smith_real *y)
{
    if (model->past != NULL)
        model->past(s, t, y);
}

#endif
