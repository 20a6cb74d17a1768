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
#ifdef T_reads_past
    history history_room, *history; /* a reading changes it, even of a system that is const */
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
#ifdef T_reads_past
    y = history_values(system->history, t, y);
#endif
    rates_at_point(system->parameters, system->held, t, y, f);
    return SMITH_OK;
}

static smith_status system_rates_elsewhere(system_work *system, smith_real t, const smith_real *y,
                                           smith_real *f)
{
#ifdef T_reads_past
    y = history_values_elsewhere(system->history, t, y);
#endif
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
#ifdef T_reads_past
    y = history_values(system->history, t, y);
#endif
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
#ifdef T_reads_past
    /* The held pieces give the branches, but their lags need some branches first. */
    const smith_real *y = history_values_elsewhere(system->history, s->t, s->y);
    hold_values(system->parameters, s->t, y, system->held);
    hold_values(system->parameters, s->t, history_values(system->history, s->t, s->y),
                system->held);
#else
    hold_values(system->parameters, s->t, s->y, system->held);
#endif
#ifdef T_positive_states
    s->stays_positive = premises_hold(system->parameters) ? POSITIVE_STATES : NULL;
#endif
}

#ifdef T_reads_past
#ifdef T_event_count
static void event_values_with_past(smith_real t, const smith_real *y, smith_real *value, void *data)
{
    system_work *system = data;
    event_values(t, history_values(system->history, t, y), value, &system->parameters);
}

static int event_act_with_past(size_t event, smith_real t, smith_real *y, void *data)
{
    system_work *system = data;
    smith_real *values = history_values_elsewhere(system->history, t, y);
    const int code = event_act(event, t, values, &system->parameters);
    memcpy(y, values, STATES * sizeof *y);
    return code;
}

#endif
#endif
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
#ifdef T_reads_past
    system->history = &system->history_room;
    history_attach(system->history, s, parameters, system->held);
#ifdef T_event_count
    s->events.values = event_values_with_past;
    s->events.act = event_act_with_past;
    s->events.data = system;
#endif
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
