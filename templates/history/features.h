// Keeps a step from leaping a brief feature of the past.

/* ---- Features of the past ---- */

/* The time in which the finest feature of the step on trial unfolds, in lengths of that step. On a
 * scale L, Chebyshev coefficient k is about 1/(4 k L) of the one before. */
static smith_real feature_scale(const history *h)
{
    smith_real scale = (smith_real)INFINITY;
    for (size_t kept = 0; kept < KEPT; kept++) {
        const polynomial *own = &h->trial.of[kept];
        const smith_real allowed =
            smith_allowed(&h->tolerance, KEPT_STATES[kept].state, fabs(own->first));
        int k = DEGREE - 1;
        while (k > 0 && fabs(own->c[k]) <= allowed)
            k--;
        if (k <= 1) {
            scale = k == 1 && DEGREE == 2 ? 1 : scale;
            continue;
        }
        /* Either of the two before may happen to vanish. */
        const smith_real fall =
            smith_larger(fabs(own->c[k - 1] / own->c[k]), sqrt(fabs(own->c[k - 2] / own->c[k])));
        scale = smith_smaller(fall / (smith_real)(4 * k), scale);
    }
    return DEGREE > 1 ? smith_larger(scale, 1) : 1;
}

/* A reader moves through the past at this pace. It now reads from `trailing` up to `leading`, and
 * smooths out what is briefer than `width`. */
typedef struct {
    smith_real leading, trailing, pace, width;
} past_reader;

/* A brief feature of the solution returns a lag later, where a long step could leap it. So a step
 * ends before it, or is short enough to have a node in it. */
static smith_real longest_for_reader(const history *h, past_reader reader, size_t near,
                                     smith_real planned)
{
    const smith_real pace = fabs(reader.pace);
    const bool is_onward = reader.pace > 0;
    smith_real longest = (smith_real)INFINITY;
    if (!(pace > 0) || (!is_onward && reader.leading < h->start))
        return longest;
    size_t number = find_step(h, near, 1, h->newest, reader.trailing);
    for (; number >= h->oldest && number <= h->newest; is_onward ? number++ : number--) {
        const history_step *step = step_numbered(h, number);
        const smith_real gap = is_onward ? step->start - reader.leading
                                         : reader.leading - step->start - 1 / step->inverse_length;
        if (gap > pace * smith_smaller(longest, 2 * planned))
            break;
        const smith_real scale = smith_larger(step->scale, reader.width);
        longest = smith_smaller(longest, smith_larger(gap, DEGREE * scale) / pace);
    }
    return longest;
}

static smith_real longest_over_past(smith_stepper *s, smith_real planned)
{
    const history *h = history_of(s);
    smith_real longest = (smith_real)INFINITY;
    for (size_t j = 0; h->newest > 0 && j < PASTS; j++) {
        const past_track *track = &h->tracks[j];
        past_reader reader = {h->now - track->lag, h->now - track->lag, track->pace, 0};
#ifdef T_integral_count
        if (PAST_VALUES[j].integral >= 0) {
            const kernel_peaks narrow = h->integrals.narrow[PAST_VALUES[j].integral];
            reader = (past_reader){h->now - narrow.youngest, h->now - narrow.oldest,
                                   narrow.oldest > 0 ? 1 : 0, narrow.width};
        }
#endif
        if (is_followed(h, j))
            longest = smith_smaller(longest_for_reader(h, reader, track->cursor, planned), longest);
    }
    return longest;
}
