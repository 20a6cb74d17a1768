/* A controller's loop at 10 kHz, on tests/data/motor.ode in float. */
#include "motor.h"

static unsigned char workspace[MOTOR_WORKSPACE_BYTES];
static float inputs[MOTOR_PARAMETERS];
static smith_stepper motor;

int start(void);
int tick(float voltage);

int start(void)
{
    motor_default_parameters(inputs);
    return motor_init(&motor, workspace, sizeof workspace, inputs, 0, NULL);
}

int tick(float voltage)
{
    static const smith_budget budget = {.iterations = 2, .rtol = 1e-3F, .atol = 1e-3F};
    inputs[MOTOR_P_u] = voltage;
    smith_restart(&motor);
    return smith_step_within(&motor, 1e-4F, &budget);
}
