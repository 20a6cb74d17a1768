/* ---- Many steps ---- */

static smith_status fail_at(smith_status status, size_t index, size_t *failed)
{
    if (failed != NULL)
        *failed = index;
    return status;
}

static smith_status march(smith_real eps, size_t count, const smith_real *x, const smith_real *a,
                          const smith_real *f, smith_real *u, size_t *failed)
{
    smith_real lost = 0;
    for (size_t i = 1; i < count; i++) {
        const smith_real h = x[i] - x[i - 1];
        if (!(x[1] > x[0] ? h > 0 : h < 0))
            return fail_at(SMITH_BAD_ARGUMENT, i, failed);
        const size_t first = i * STRIDE - LAST;
        next_value next;
        const smith_status status = take_step(eps, h, a + first, f + first, u[i - 1], &next);
        if (status != SMITH_OK)
            return fail_at(status, i, failed);
        u[i] = add_carefully(next, &lost);
    }
    return SMITH_OK;
}

/* The arguments of the array step that it only reads. */
typedef struct {
    const smith_real *eps, *a[POINTS], *f[POINTS];
    smith_real h;
} equations;

static smith_status step_singly(const equations *all, size_t first, size_t end, smith_real *u,
                                size_t *failed)
{
    for (size_t i = first; i < end; i++) {
        smith_real a[POINTS], f[POINTS];
        for (int j = 0; j < POINTS; j++) {
            a[j] = all->a[j][i];
            f[j] = all->f[j][i];
        }
        next_value next;
        const smith_status status = take_step(all->eps[i], all->h, a, f, u[i], &next);
        if (status != SMITH_OK)
            return fail_at(status, i, failed);
        u[i] = next.base + next.change;
    }
    return SMITH_OK;
}

#if SMITH_WIDTH > 1
/* Lanes are tested once for this many equations. */
enum { BATCH = 16 * SMITH_WIDTH };

SMITH_INLINE smith_part load(const smith_real *values)
{
    smith_part lanes;
    memcpy(&lanes, values, sizeof lanes);
    return lanes;
}

/* Steps whole vectors of equations. If any is out of the ordinary, it changes nothing and returns
 * false. */
SMITH_INLINE bool step_batch(int way, equations all, size_t first, size_t end, smith_real *u)
{
    smith_part before[BATCH / SMITH_WIDTH], *kept = before;
    smith_part flaws = {0}; /* NaN once a result is not finite */
    lane_mask usual = WHERE(flaws == 0);
    for (size_t i = first; i < end; i += SMITH_WIDTH) {
        smith_part a[POINTS], f[POINTS], next = *kept++ = load(u + i);
        SMITH_UNROLL
        for (int j = 0; j < POINTS; j++) {
            a[j] = load(all.a[j] + i);
            f[j] = load(all.f[j] + i);
        }
        usual &= step_lanes(way, load(all.eps + i), all.h, a, f, &next);
        flaws += 0 * next;
        memcpy(u + i, &next, sizeof next);
    }
    usual &= WHERE(flaws == 0);
    bool all_usual = true;
    for (int lane = 0; lane < SMITH_WIDTH; lane++)
        all_usual &= usual[lane] != 0;
    if (!all_usual)
        memcpy(u + first, before, (end - first) * sizeof *u);
    return all_usual;
}
#endif

static smith_status step_array(size_t count, const smith_real *eps, smith_real h,
                               const smith_real *const a[POINTS], const smith_real *const f[POINTS],
                               smith_real *u, size_t *failed)
{
    equations all = {.eps = eps, .h = h};
    for (int j = 0; j < POINTS; j++) {
        all.a[j] = a[j];
        all.f[j] = f[j];
    }
    size_t done = 0;
#if SMITH_WIDTH > 1
    bool quick = LANE_WAYS > 1; /* until that way first fails */
    for (const size_t whole = count - count % SMITH_WIDTH; done < whole;) {
        const size_t end = whole - done > BATCH ? done + BATCH : whole;
        quick = quick && step_batch(0, all, done, end, u);
        const smith_status status = quick || step_batch(LANE_WAYS - 1, all, done, end, u)
                                        ? SMITH_OK
                                        : step_singly(&all, done, end, u, failed);
        if (status != SMITH_OK)
            return status;
        done = end;
    }
#endif
    return step_singly(&all, done, count, u, failed);
}
