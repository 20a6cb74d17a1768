/* The best placing lies on the edge of the stable set, so rounding it alone would as likely as not
 * leave that set. Many placings near it are rounded instead. */
#include "design/fractions.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "scheme/collocation_families.h"

enum { MOST_ROUNDED = 4000, LONG_DENOMINATOR = 1000000 };

/* An error constant that can vanish has no least value among fractions, so these must do. */
enum { SHORT_DENOMINATOR = 1000 };

typedef struct {
    long top, bottom;
} fraction;

static double value_of(fraction x)
{
    return (double)x.top / (double)x.bottom;
}

/* The nearest to an x in (0, 1) is its last convergent or a semiconvergent after that. */
static fraction nearest_fraction(double x, long largest)
{
    fraction before = {1, 0}, last = {0, 1};
    for (double rest = x; rest > 0;) {
        const long room = (largest - before.bottom) / last.bottom;
        const double quotient = floor(1 / rest);
        const long taken = quotient > (double)room ? room : (long)quotient;
        const fraction next = {before.top + taken * last.top, before.bottom + taken * last.bottom};
        if (quotient > (double)room)
            return next.bottom > 0 && fabs(value_of(next) - x) < fabs(value_of(last) - x) ? next
                                                                                          : last;
        rest = 1 / rest - quotient;
        before = last;
        last = next;
    }
    return last;
}

/* Each node has its own denominator, unless their product could be too long for a name. */
static void round_nodes(fraction *rounded, const objective *goal, const placing *from, long largest)
{
    const slong inner = goal->form.inner;
    double product = 1, limit = 1;
    for (int digit = 0; digit < HERMITE_MAX_NODE_DIGITS; digit++)
        limit *= 10;
    for (slong i = 0; i < inner; i++)
        product *= (double)largest;
    for (slong i = 0; i < inner; i++) {
        const slong mirror = inner - 1 - i;
        if (goal->mirrored && mirror < i)
            rounded[i] =
                (fraction){rounded[mirror].bottom - rounded[mirror].top, rounded[mirror].bottom};
        else if (product < limit)
            rounded[i] = nearest_fraction(from->nodes[i], largest);
        else
            rounded[i] = (fraction){lround(from->nodes[i] * (double)largest), largest};
    }
}

/* Returns the score of the best, or infinity if none is below `to_beat`. */
static double best_fractions(fmpq *nodes, const objective *goal, const placing_list *found,
                             long largest, double to_beat)
{
    double best = INFINITY;
    for (size_t k = 0; k < found->count; k += found->count / MOST_ROUNDED + 1) {
        fraction rounded[SHAPE_MAX_CONDITIONS] = {{0}};
        double places[SHAPE_MAX_CONDITIONS] = {0};
        round_nodes(rounded, goal, found->items + k, largest);
        for (slong i = 0; i < goal->form.inner; i++)
            places[i] = value_of(rounded[i]);
        const double score = objective_score(goal, places, to_beat);
        if (!(score < to_beat))
            continue;
        best = to_beat = score;
        for (slong i = 0; i < goal->form.inner; i++)
            fmpq_set_si(nodes + i, rounded[i].top, (ulong)rounded[i].bottom);
    }
    return best;
}

void rounding_list_init(rounding_list *ladder, const objective *goal, const placing_list *found,
                        double allowance)
{
    *ladder = (rounding_list){0};
    double best = SCORE_UNSTABLE;
    for (long largest = 2;
         found->count > 0 && best > allowance * found->items->score && largest <= LONG_DENOMINATOR;
         largest += 1 + largest / 8) {
        if (largest > SHORT_DENOMINATOR && goal->odd_nodes > 0 && ladder->count > 0)
            break;
        fmpq *nodes = _fmpq_vec_init(goal->form.inner);
        const double score = best_fractions(nodes, goal, found, largest, best);
        if (score < best)
            *APPEND(ladder->items, ladder->count) = (rounding){nodes, score, largest};
        else
            _fmpq_vec_clear(nodes, goal->form.inner);
        best = fmin(best, score);
    }
}

void rounding_list_clear(rounding_list *ladder, const objective *goal)
{
    for (size_t i = 0; i < ladder->count; i++)
        _fmpq_vec_clear(ladder->items[i].nodes, goal->form.inner);
    free(ladder->items);
}
