// A model as the system. callback_system.h offers the same.

typedef struct {
    const smith_real *parameters;
    smith_real held[HELD + 1];
    smith_real held_elsewhere[HELD + 1]; /* for a point away from the step */
#ifdef T_event_count
    smith_real event_work[SMITH_EVENT_WORK(EVENTS)];
#endif
#ifdef T_tape
    smith_tape_work tape;
    smith_enclosure enclosures[OPERATIONS + SHARP_TERMS];
    smith_track_bounds tracks[TRACKED_STATES + 1];
    smith_real tape_reals[SMITH_TAPE_REALS(TRACKED_STATES, TRACK_SAMPLES, EFFECTS)];
#endif
#ifdef T_series_rooms
    series_room rooms[SERIES_ROOMS];
#endif
} system_work;

#define SIZE(w) ((size_t)STATES)

static smith_status system_rates(const system_work *system, int room, smith_real t,
                                 const smith_real *y, smith_real *f)
{
    (void)room;
    rates_at_point(system->parameters, system->held, t, y, f);
    return SMITH_OK;
}

static smith_status system_rates_elsewhere(system_work *system, smith_real t, const smith_real *y,
                                           smith_real *f)
{
    hold_values(system->parameters, t, y, system->held_elsewhere);
    rates_at_point(system->parameters, system->held_elsewhere, t, y, f);
    return SMITH_OK;
}

#ifdef T_series_rooms
static smith_status system_series(const system_work *system, int room, smith_series t)
{
    rates_as_series(system->parameters, system->held, t, system->rooms[room].y,
                    system->rooms[room].f);
    return SMITH_OK;
}
#endif

static void system_switching(const smith_stepper *s, smith_real t, const smith_real *y,
                             smith_real *values)
{
    const system_work *system = s->work;
    switching_functions(system->parameters, system->held, t, y, values);
}

#ifdef T_positive_states
static bool premises_hold(const smith_real *parameters)
{
    smith_real premise[PREMISES + 1] = {0};
    positive_premises(parameters, premise);
    for (size_t i = 0; i <= PREMISES; i++)
        if (!(premise[i] >= 0))
            return false;
    return true;
}
#endif

static void system_hold(smith_stepper *s)
{
    system_work *system = s->work;
    hold_values(system->parameters, s->t, s->y, system->held);
#ifdef T_positive_states
    s->stays_positive = premises_hold(system->parameters) ? POSITIVE_STATES : NULL;
#endif
}

static void system_attach(smith_stepper *s, const smith_real *parameters)
{
    system_work *system = s->work;
    system->parameters = parameters;
#ifdef T_has_mass
    s->has_mass = true;
#endif
#ifdef T_event_count
    s->events = (smith_events){.count = EVENTS,
                               .values = event_values,
                               .act = event_act,
                               .directions = EVENT_DIRECTIONS,
                               .data = &system->parameters,
                               .work = system->event_work};
#endif
#ifdef T_is_autonomous
    s->is_autonomous = true;
#endif
#ifdef T_tape
    system->tape = (smith_tape_work){.tape = &TAPE,
                                     .held = system->held,
                                     .values = system->enclosures,
                                     .swings = system->enclosures + OPERATIONS,
                                     .tracks = system->tracks,
                                     .reals = system->tape_reals};
    s->enclosures = &system->tape;
#endif
}
