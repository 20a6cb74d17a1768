// A past value in the test of core/gentle.h. The kind has defined slope_bound for its polynomials.

/* Only a constant lag that reads steps already taken is bounded. Any other gets the enclosures. */
static ball past_ball(history *h, size_t j, smith_real length)
{
    const ball any = {0, (smith_real)NAN};
    if (j == PASTS)
        return (ball){h->start, 0};
    const past_track *track = &h->tracks[j];
    if (PAST_VALUES[j].lag_varies || PAST_VALUES[j].integral >= 0 || track->held.first == 0 ||
        track->held.first > h->newest || !(track->lag >= length))
        return any;
    const size_t kept = PAST_VALUES[j].kept;
    const smith_real from = h->now - track->lag, to = from + length;
    smith_real slope = 0;
    for (size_t number = find_step(h, track->cursor, track->held.first, h->newest, from);
         number <= h->newest && step_numbered(h, number)->start < to; number++) {
        const history_step *step = step_numbered(h, number);
        slope = smith_larger(slope_bound(step->of[kept].c) * step->inverse_length, slope);
    }
    const smith_real first = read_in_piece(h, j, from, 0), last = read_in_piece(h, j, to, 0);
    return (ball){(first + last) / 2, slope * length / 2};
}
