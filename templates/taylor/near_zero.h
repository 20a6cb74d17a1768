// The series of a step in which an operand such as the u of u^n comes near 0.

/* Past a zero of the operand within the step's radius, each order would magnify rounding. */
static bool recurrences_hold(const step_work *w)
{
    const smith_real least = (smith_real)1 / 16; /* it costs four bits */
    for (size_t m = 0; m < sizeof WATCHED / sizeof *WATCHED; m++) {
        smith_real reach = WATCHED[m].fails == NEAR_ZERO ? least : 0;
        for (int k = 1; WATCHED[m].fails != AT_ZERO && k < ORDER; k++)
            reach += fabs(((const smith_real *)w->rows[k].left)[WATCHED[m].convolution]) *
                     (1 / (smith_real)k);
        if (!(reach < fabs(((const smith_real *)w->past)[WATCHED[m].value])))
            return false;
    }
    return true;
}

/* f is evaluated afresh on whole series for each order, which is slower but never divides so. */
static void expand_by_series(step_work *w, smith_real t, smith_real h)
{
    const series_room *room = w->system.rooms;
    for (int terms = 2; terms <= ORDER; terms++) {
        for (size_t i = 0; i < STATES; i++) {
            room->y[i] = (smith_series){terms, {w->y[i]}};
            for (int k = 1; k < terms; k++)
                room->y[i].c[k] = ((const smith_real *)w->rows[k - 1].y)[i];
        }
        system_series(&w->system, 0, (smith_series){terms, {t, h}});
        for (size_t i = 0; i < STATES; i++)
            ((smith_real *)w->rows[terms - 1].y)[i] =
                h * room->f[i].c[terms - 1] / (smith_real)terms;
    }
}
