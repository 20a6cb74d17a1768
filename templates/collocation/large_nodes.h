// How the large layout calls its system.

/* These two serve the linear solver's finite differences. */
static smith_status rates_at(void *stepper, smith_real t, const smith_real *y, smith_real *f)
{
    return smith_status_of_all(stepper, evaluate(stepper, t, y, f));
}

static smith_real increment_of(void *stepper, size_t j, smith_real y_j)
{
    const step_work *w = ((const smith_stepper *)stepper)->work;
    return smith_increment(y_j, w->memory.has_past ? smith_lanes(w->z[LAST])[j] : 0,
                           smith_lanes(w->peak)[j]);
}

static smith_real time_of_unknown(const step_work *w, int unknown)
{
    return time_of(&w->step, FROM_END->to[unknown]);
}

#ifdef T_kernel_block
static size_t states_end(const step_work *w, int piece)
{
    return piece + 1 < w->pieces ? piece_start(w, piece + 1) * SMITH_LANES : STATES;
}

static void pack_jets(void *work, int piece)
{
    const step_work *w = work;
    for (size_t i = piece_start(w, piece) * SMITH_LANES; i < states_end(w, piece); i++)
        EACH_BELOW (l, SMITH_LANES)
            smith_lanes(&w->jets_y[i])[l] = smith_lanes(w->u[l < UNKNOWNS ? l : 0])[i];
}

static void unpack_jets(void *work, int piece)
{
    const step_work *w = work;
    for (size_t i = piece_start(w, piece) * SMITH_LANES; i < states_end(w, piece); i++)
        EACH_BELOW (j, UNKNOWNS)
            smith_lanes(w->r[j])[i] = smith_lane(&w->jets_f[i], j);
}

/* F from u. */
static smith_status evaluate_nodes(step_work *w)
{
    smith_block times = smith_vsplat(time_of_unknown(w, 0));
    EACH_BELOW (j, UNKNOWNS)
        smith_lanes(&times)[j] =
            LEVEL[j] == 0 ? time_of_unknown(w, j) : w->step.h * FROM_END->to[j];
    each_piece(w, pack_jets);
    rates_in_lanes(w->system.parameters, w->system.held, times, w->jets_y, w->jets_f);
    each_piece(w, unpack_jets);
    return SMITH_OK;
}
#else
#ifdef T_nodes_call_series
static smith_status evaluate_series(const step_work *w, int room, int first)
{
    int terms = 1;
    while (LEVEL[first + terms] > 0)
        terms++;
    for (size_t i = 0; i < SIZE(w); i++) {
        w->system.rooms[room].y[i].terms = terms;
        for (int level = 0; level < terms; level++)
            w->system.rooms[room].y[i].c[level] = smith_lanes(w->u[first + level])[i];
    }
    const smith_status status = system_series(
        &w->system, room, (smith_series){terms, {time_of_unknown(w, first), w->step.h}});
    for (size_t i = 0; i < SIZE(w); i++)
        for (int level = 0; level < terms; level++)
            smith_lanes(w->r[first + level])[i] = w->system.rooms[room].f[i].c[level];
    return status;
}

#endif
/* F at one node, from u. */
static void evaluate_node(void *work, int node)
{
    step_work *w = work;
    const int room = w->team != NULL ? node : 0;
    int first = 0;
    for (int passed = 0; passed < node; passed += LEVEL[first] == 0)
        first++;
#ifdef T_nodes_call_series
    if (LEVEL[first + 1] > 0) {
        w->statuses[node] = evaluate_series(w, room, first);
        return;
    }
#endif
    w->statuses[node] = system_rates(&w->system, room, time_of_unknown(w, first),
                                     smith_lanes(w->u[first]), smith_lanes(w->r[first]));
}

static smith_status evaluate_nodes(step_work *w)
{
    return each_of(w, NODES, evaluate_node, true);
}
#endif

/* mass_slopes = M slopes, for one of them. */
static void apply_mass(void *work, int j)
{
    step_work *w = work;
    w->linear.method->times_mass(w->linear.work, smith_lanes(w->slopes[j]),
                                 smith_lanes(w->mass_slopes[j]));
    w->statuses[j] = SMITH_OK;
}
