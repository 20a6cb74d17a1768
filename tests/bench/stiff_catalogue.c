#include "stiff_catalogue.h"

#include <string.h>

#include "base/memory.h"

static stiff_system *systems;
static stiff_stepper *steppers;
static size_t system_count, stepper_count;

void catalogue_add_system(const stiff_system *system)
{
    *APPEND(systems, system_count) = *system;
}

void catalogue_add_stepper(const stiff_stepper *stepper)
{
    *APPEND(steppers, stepper_count) = *stepper;
}

const stiff_system *catalogue_system(const char *name)
{
    for (size_t i = 0; i < system_count; i++)
        if (strcmp(systems[i].name, name) == 0)
            return &systems[i];
    return NULL;
}

const stiff_stepper *catalogue_stepper(const char *scheme, const char *model)
{
    for (size_t i = 0; i < stepper_count; i++)
        if (strcmp(steppers[i].scheme, scheme) == 0 && strcmp(steppers[i].model, model) == 0)
            return &steppers[i];
    return NULL;
}

const stiff_stepper *catalogue_stepper_at(size_t index)
{
    return index < stepper_count ? &steppers[index] : NULL;
}
