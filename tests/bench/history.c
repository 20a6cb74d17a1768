/* The least time in which each solver reaches so many digits at the end of a delay model's run.
 * usage: history PEER..., where each peer is a program that prints as history_dede.R does. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/process.h"
#include "mackey_glass_4.h"
#include "mackey_glass_8.h"
#include "oregonator_4.h"
#include "oregonator_8.h"
#include "timing.h"

enum { MOST_STATES = 2, FEWEST_DIGITS = 3, DIGIT_STRIDE = 2, COLUMNS = 4, REPEATS = 15 };
/* Over the first peer. */
enum { TARGET = 5 };

typedef struct {
    smith_status (*init)(smith_stepper *, void *, size_t, const double *, double, const double *);
    smith_status (*use_history)(smith_stepper *, void *, size_t, double);
} stepper;

/* The values at the end are from radau:8 and radau:12 in long double, which agree to 14 digits. */
static const struct {
    const char *name;
    double end, atol_ratio, reference[MOST_STATES];
    stepper steppers[2];
} MODELS[] = {{"oregonator",
               OREGONATOR_4_T_END,
               1e-9,
               {2.74985301601833e-10, 3.55904898681370e-07},
               {{oregonator_4_init, oregonator_4_use_history},
                {oregonator_8_init, oregonator_8_use_history}}},
              {"mackey_glass",
               MACKEY_GLASS_4_T_END,
               1e-3,
               {1.06345030691508735},
               {{mackey_glass_4_init, mackey_glass_4_use_history},
                {mackey_glass_8_init, mackey_glass_8_use_history}}}};

typedef struct {
    double seconds[COUNT_OF(MODELS)][COLUMNS]; /* 0 where the digits were not reached */
} results;

static void record(results *best, size_t model, const double *y, double seconds)
{
    double error = 0;
    for (size_t i = 0; i < MOST_STATES && MODELS[model].reference[i] != 0; i++)
        error += fabs(y[i] / MODELS[model].reference[i] - 1);
    for (int c = 0; c < COLUMNS && error <= pow(10, -FEWEST_DIGITS - DIGIT_STRIDE * c); c++)
        if (best->seconds[model][c] == 0 || seconds < best->seconds[model][c])
            best->seconds[model][c] = seconds;
}

static void time_ours(results *best, size_t model, stepper own, double rtol)
{
    static unsigned char workspace[1 << 16], history[1 << 20];
    const smith_options options = {.rtol = rtol, .atol = rtol * MODELS[model].atol_ratio};
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        smith_stepper s;
        const double start = seconds_now();
        if (own.init(&s, workspace, sizeof workspace, NULL, 0, NULL) == SMITH_OK &&
            own.use_history(&s, history, sizeof history, 0) == SMITH_OK &&
            smith_solve(&s, &options, MODELS[model].end) == SMITH_OK)
            record(best, model, s.y, seconds_now() - start);
    }
}

static bool time_peer(results *best, const char *program)
{
    string_list command = {0}, lines = {0};
    string_list_absorb(&command, string_copy(program));
    process_result result;
    fault why;
    const bool ok = process_capture(&result, &command, "", &why) && result.status == 0;
    string_list_split(&lines, text_string(&result.output), "\n");
    for (size_t i = 0; i < lines.count; i++) {
        for (size_t model = 0; model < COUNT_OF(MODELS); model++) {
            char *next = strstr(lines.items[i], MODELS[model].name);
            if (next == NULL)
                continue;
            double y[MOST_STATES];
            const double seconds = strtod(next + strlen(MODELS[model].name), &next);
            for (size_t k = 0; k < MOST_STATES; k++)
                y[k] = strtod(next, &next);
            record(best, model, y, seconds);
        }
    }
    if (!ok)
        fprintf(stderr, "%s failed: %s\n", program, text_string(&result.errors));
    process_result_clear(&result);
    string_list_clear(&lines);
    string_list_clear(&command);
    return ok;
}

/* Returns the least ratio of the peer's time to ours. */
static double print_rows(const char *solver, const results *own, const results *ours)
{
    double least = INFINITY;
    for (size_t model = 0; model < COUNT_OF(MODELS); model++) {
        printf("%-13s %-10s", MODELS[model].name, solver);
        for (int c = 0; c < COLUMNS; c++) {
            const double seconds = own->seconds[model][c],
                         ratio = seconds / ours->seconds[model][c];
            if (seconds > 0)
                printf(" %8.3f (%4.1fx)", 1e3 * seconds, ratio);
            else
                printf(" %16s", "not reached");
            least = seconds > 0 ? fmin(least, isfinite(ratio) ? ratio : 0) : least;
        }
        putchar('\n');
    }
    return least;
}

int main(int count, char **peers)
{
    results ours = {0};
    for (size_t model = 0; model < COUNT_OF(MODELS); model++)
        for (int halves = 4; halves <= 26; halves++)
            for (size_t k = 0; k < COUNT_OF(MODELS->steppers); k++)
                time_ours(&ours, model, MODELS[model].steppers[k], pow(10, -halves / 2.0));
    printf("%-24s", "milliseconds, for digits");
    for (int c = 0; c < COLUMNS; c++)
        printf(" %16d", FEWEST_DIGITS + DIGIT_STRIDE * c);
    putchar('\n');
    print_rows("stepsmith", &ours, &ours);
    bool is_met = true;
    for (int k = 1; k < count; k++) {
        results theirs = {0};
        const char *name = strrchr(peers[k], '/');
        if (!time_peer(&theirs, peers[k]))
            return 2;
        is_met &= print_rows(name != NULL ? name + 1 : peers[k], &theirs, &ours) >= TARGET || k > 1;
    }
    return !is_met;
}
