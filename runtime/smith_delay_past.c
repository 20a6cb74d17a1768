/* Delayed values, and the left-rectangle sums that stand for memory integrals. Every stored value
 * is a limit from the right, so that a jump on the grid costs no accuracy. */
#include "smith_delay_work.h"

/* How far a kernel's times move, for its switches to give a limit. */
static smith_real kernel_offset(const smith_delay_work *w, smith_real t)
{
    return w->system->switches_in_time ? smith_delay_offset(w, t) : 0;
}

static smith_real elapsed(const smith_delay_work *w, const smith_level *level, size_t substeps)
{
    return smith_delay_elapsed(w, (smith_real)substeps / (smith_real)level->substeps);
}

/* A callback has only the one time, so it gets s. */
smith_status smith_delay_history(const smith_delay_work *w, const smith_delay_options *options,
                                 smith_real t, smith_real s, smith_real *y)
{
    smith_delay_copy(y, w->y, w->system->states);
    if (options->history == NULL)
        w->system->history(w->p, t, s, NULL, NULL, y);
    else if (options->history(s, y, options->data) != 0)
        return SMITH_STOPPED;
    return SMITH_OK;
}

/* Stores one limit of the history, at a number of the level's steps before the start. */
static smith_status fill_point(const smith_delay_work *w, const smith_delay_options *options,
                               const smith_level *level, size_t back, bool from_left)
{
    const smith_real t = w->start - elapsed(w, level, back), offset = smith_delay_offset(w, t);
    const smith_status status =
        smith_delay_history(w, options, t, from_left ? t - offset : t + offset, w->spare);
    for (size_t i = 0; status == SMITH_OK && i < w->system->pasts; i++) {
        const smith_track *track = &level->tracks[i];
        const smith_real value = w->spare[w->system->past[i].state];
        if (back + from_left > track->lag || (from_left && track->left == NULL))
            continue;
        if (!isfinite(value))
            return SMITH_NOT_FINITE;
        if (from_left)
            track->left[(track->lag - back) % track->lag / level->substeps] = value;
        else
            track->values[track->lag - back] = value;
    }
    return status;
}

static void tabulate(const smith_delay_work *w, const smith_level *level, size_t past, size_t count)
{
    const smith_track *track = &level->tracks[past];
    for (size_t m = 1; m <= count; m++) {
        const smith_real age = elapsed(w, level, track->lag + m);
        track->table[m] = 2 * kernel_offset(w, age) - age;
    }
    w->system->kernel(w->p, past, 0, count, track->table + 1);
    for (size_t m = 1; m <= count; m++)
        track->table[m] *= level->step;
}

smith_status smith_delay_fill(const smith_delay *run, const smith_delay_options *options)
{
    const smith_delay_work *w = run->work;
    const size_t longest = (size_t)smith_delay_parts(w->longest_lag, w->step);
    smith_status status = SMITH_OK;
    for (const smith_level *level = w->levels; level < w->levels + w->system->levels; level++) {
        const size_t n = level->substeps;
        for (size_t back = longest * n; status == SMITH_OK && back > 0; back--)
            status = fill_point(w, options, level, back, false);
        for (size_t back = 0; status == SMITH_OK && w->may_jump && back < longest; back++)
            status = fill_point(w, options, level, back * n, true);
        for (size_t i = 0; i < w->system->pasts; i++)
            if (w->system->past[i].kind == SMITH_CONVOLVED)
                tabulate(w, level, i, run->steps * n);
    }
    return status;
}

/* The rest of a block lacks only the values that have come since it was formed. */
static smith_real convolved(const smith_track *track, size_t index)
{
    const size_t place = index % SMITH_DELAY_BLOCK;
    if (place == 0) {
        smith_delay_convolve(track->sums, track->table, track->values, index);
    } else {
        const smith_real newest = track->values[index - 1];
        for (size_t b = place; b < SMITH_DELAY_BLOCK; b++)
            track->sums[b] += track->table[b - place + 1] * newest;
    }
    return track->sums[place];
}

/* `side` is 1 or -1, for the limit in t. */
static smith_real integrated(const smith_delay_work *w, const smith_level *level, size_t past,
                             smith_real t, smith_real side)
{
    const smith_track *track = &level->tracks[past];
    const smith_real offset = kernel_offset(w, t), step = level->step;
    smith_real sum = 0;
    for (size_t j = 0; j < level->index; j += SMITH_DELAY_BLOCK) {
        const size_t left = level->index - j;
        const int count = left < SMITH_DELAY_BLOCK ? (int)left : SMITH_DELAY_BLOCK;
        const smith_real first = (smith_real)j - (smith_real)track->lag;
        smith_real k[SMITH_DELAY_BLOCK], part = 0;
        for (int b = 0; b < count; b++)
            k[b] = w->start + (first + (smith_real)b) * step + 3 * offset;
        w->system->kernel(w->p, past, t + side * offset, (size_t)count, k);
        for (int b = 0; b < count; b++)
            part += k[b] * track->values[j + (size_t)b];
        sum += part;
    }
    return step * sum;
}

/* The equations do not read a delayed value whose lag is zero. */
void smith_delay_recall(const smith_delay_work *w, smith_level *level, smith_real t)
{
    smith_real *past = level->now + w->system->states;
    for (size_t i = 0; i < w->system->pasts; i++) {
        const smith_track *track = &level->tracks[i];
        if (w->system->past[i].kind == SMITH_CONVOLVED)
            past[i] = convolved(track, level->index);
        else if (w->system->past[i].kind == SMITH_INTEGRATED)
            past[i] = integrated(w, level, i, t, 1);
        else if (track->lag > 0)
            past[i] = track->values[track->next];
    }
}

void smith_delay_record(const smith_delay_work *w, smith_level *level)
{
    for (size_t i = 0; i < w->system->pasts; i++) {
        smith_track *track = &level->tracks[i];
        const smith_past *past = &w->system->past[i];
        if (past->kind == SMITH_DELAYED && track->lag == 0) {
            level->now[w->system->states + i] = level->now[past->state];
            continue;
        }
        track->values[track->next++] = level->now[past->state];
        if (past->kind == SMITH_DELAYED && track->next == track->lag)
            track->next = 0;
    }
}

void smith_delay_recall_left(const smith_delay_work *w, const smith_level *level, smith_real t,
                             smith_real *row)
{
    for (size_t i = 0; i < w->system->pasts; i++) {
        const smith_track *track = &level->tracks[i];
        const smith_past_kind kind = w->system->past[i].kind;
        if (kind == SMITH_DELAYED && track->lag > 0)
            row[w->system->states + i] = track->left[track->next / level->substeps];
        else if (kind == SMITH_INTEGRATED && w->system->switches_in_time)
            row[w->system->states + i] = integrated(w, level, i, t, -1);
    }
}

void smith_delay_record_left(const smith_delay_work *w, smith_level *level, smith_real *row)
{
    for (size_t i = 0; i < w->system->pasts; i++) {
        const smith_track *track = &level->tracks[i];
        const smith_past *past = &w->system->past[i];
        if (past->kind == SMITH_DELAYED && track->lag > 0)
            track->left[track->next / level->substeps] = row[past->state];
        else if (past->kind == SMITH_DELAYED)
            row[w->system->states + i] = row[past->state];
    }
}
