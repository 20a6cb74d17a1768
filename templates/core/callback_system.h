// The caller's callbacks as the system. model_system.h offers the same.

/* ---- The system, through its callbacks ---- */

enum { SWITCHES = 0 };

typedef struct {
    smith_system callbacks;
#ifdef T_series_rooms
    series_room rooms[SERIES_ROOMS];
#endif
} system_work;

#define SIZE(w) ((w)->system.callbacks.size)

#ifdef T_series_rooms
static smith_status system_series(const system_work *system, int room, smith_series t)
{
    const smith_system *own = &system->callbacks;
    return smith_callback_status(
        own->series(t, system->rooms[room].y, system->rooms[room].f, own->data));
}

static smith_status rates_by_series(const system_work *system, int room, smith_real t,
                                    const smith_real *y, smith_real *f)
{
    for (size_t i = 0; i < system->callbacks.size; i++)
        system->rooms[room].y[i] = (smith_series){1, {y[i]}};
    const smith_status status = system_series(system, room, (smith_series){1, {t}});
    for (size_t i = 0; i < system->callbacks.size; i++)
        f[i] = system->rooms[room].f[i].c[0];
    return status;
}
#endif

static smith_status system_rates(const system_work *system, int room, smith_real t,
                                 const smith_real *y, smith_real *f)
{
#ifdef T_series_rooms
    if (system->callbacks.rhs == NULL)
        return rates_by_series(system, room, t, y, f);
#else
    (void)room;
#endif
    return smith_callback_status(system->callbacks.rhs(t, y, f, system->callbacks.data));
}

static smith_status system_rates_elsewhere(system_work *system, smith_real t, const smith_real *y,
                                           smith_real *f)
{
    return system_rates(system, 0, t, y, f);
}

/* Callbacks have no branches that a stepper knows of. */
static void system_hold(smith_stepper *s)
{
    (void)s;
}

static bool system_is_complete(const smith_system *callbacks)
{
#ifdef T_needs_series
    return callbacks->series != NULL;
#else
#ifdef T_series_rooms
    return callbacks->rhs != NULL || callbacks->series != NULL;
#else
    return callbacks->rhs != NULL;
#endif
#endif
}

static void system_attach(smith_stepper *s, const smith_system *callbacks)
{
    system_work *system = s->work;
    system->callbacks = *callbacks;
    s->has_mass = callbacks->mass != NULL;
    s->spread = callbacks->reduce != NULL ? &system->callbacks : NULL;
}
