#include "figure/ticks.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "figure/svg.h"

#define MINUS "&#8722;"

/* The least distances, in pixels, between labelled ticks and between the labels themselves. */
enum { LINEAR_PITCH = 44, DECADE_PITCH = 30, LABEL_GAP = 14 };

double scale_share(scale range, double value)
{
    /* Halves, so that no difference overflows. */
    return ((range.logarithmic ? log10(value) : value) / 2 - range.low / 2) /
           (range.high / 2 - range.low / 2);
}

/* NULL if the place is off the axis. */
static tick *add_tick(tick_list *ticks, double share)
{
    if (!(share > -1e-9 && share < 1 + 1e-9) || ticks->count == TICKS_MAX)
        return NULL;
    ticks->items[ticks->count] = (tick){.share = share};
    return &ticks->items[ticks->count++];
}

/* The label is digits * 10^power. Empty digits stand for 1. */
static void add_label(tick_list *ticks, double share, const char *digits, int power)
{
    tick *mark = add_tick(ticks, share);
    if (mark == NULL)
        return;
    const bool negative = *digits == '-', raised = power != 0 || *digits == '\0';
    const size_t length = (size_t)snprintf(mark->markup, sizeof mark->markup, "%s%.24s",
                                           negative ? MINUS : "", digits + negative);
    mark->width = svg_text_width(digits) + 5 * negative;
    if (raised) {
        snprintf(mark->markup + length, sizeof mark->markup - length,
                 "%s10<tspan class=\"raised\" dy=\"-5\">%s%d</tspan>", *digits ? "&#215;" : "",
                 power < 0 ? MINUS : "", power < 0 ? -power : power);
        mark->width +=
            svg_text_width(*digits ? "=10" : "10") + 6.5 * snprintf(NULL, 0, "%d", power);
    }
    ticks->widest = fmax(ticks->widest, mark->width);
}

/* Multiples of unit * 10^place. */
static void add_multiples(tick_list *ticks, scale range, int unit, int place)
{
    const double low = range.logarithmic ? pow(10, range.low) : range.low;
    const double high = range.logarithmic ? pow(10, range.high) : range.high;
    const int lead = (int)floor(log10(fmax(fabs(low), fabs(high))));
    const int power = lead > 5 || lead < -3 ? (lead > place ? lead : place) : 0;
    const double step = unit * pow(10, place), first = floor(low / step);
    for (int i = 0; i < TICKS_MAX && first + i <= high / step + 1; i++) {
        char digits[32] = "0";
        if (first + i != 0)
            snprintf(digits, sizeof digits, "%.*f", power > place ? power - place : 0,
                     (first + i) * unit * pow(10, place - power));
        add_label(ticks, scale_share(range, (first + i) * step), digits,
                  first + i != 0 ? power : 0);
    }
}

static bool has_room(const tick_list *ticks, double length, double pitch, bool horizontal)
{
    const tick *last = NULL;
    for (const tick *next = ticks->items; next < ticks->items + ticks->count; next++) {
        if (next->markup[0] == '\0')
            continue;
        if (last != NULL && (next->share - last->share) * length <
                                fmax(pitch, horizontal ? ticks->widest + LABEL_GAP : 0))
            return false;
        last = next;
    }
    return true;
}

static const int UNITS[] = {1, 2, 5};

static void choose_multiples(tick_list *ticks, scale range, double length, bool horizontal)
{
    const double half = range.logarithmic ? pow(10, range.high) / 2 - pow(10, range.low) / 2
                                          : range.high / 2 - range.low / 2;
    const int finest = (int)floor(log10(fmin(half, 1e308) / length * 2 * LINEAR_PITCH));
    for (int attempt = 0; attempt < 9; attempt++) {
        ticks->count = 0;
        ticks->widest = 0;
        add_multiples(ticks, range, UNITS[attempt % 3], finest + attempt / 3);
        if (has_room(ticks, length, LINEAR_PITCH, horizontal))
            return;
    }
}

/* Labels every stride-th power of ten, and with `between` its doubles and fivefolds too. */
static void add_decades(tick_list *ticks, scale range, double length, int stride, bool between)
{
    const double span = range.high - range.low, decade = length / span;
    const bool plain = between && range.low > -4 && range.high < 5;
    ticks->count = 0;
    ticks->widest = 0;
    for (int power = (int)floor(range.low); power <= range.high + 1e-9; power++) {
        for (int unit = 1; unit <= (stride == 1 && decade > 40 ? 9 : 1); unit++) {
            const double share = (power + log10(unit) - range.low) / span;
            char digits[32] = "";
            if (between)
                snprintf(digits, sizeof digits, "%g", plain ? unit * pow(10, power) : unit);
            if (power % stride == 0 && (unit == 1 || (between && (unit == 2 || unit == 5))))
                add_label(ticks, share, digits, plain ? 0 : power);
            else if (decade > 6)
                add_tick(ticks, share);
        }
    }
}

void ticks_choose(tick_list *ticks, scale range, double length, bool horizontal)
{
    const double decades = range.high - range.low;
    if (!range.logarithmic || decades < 1) {
        choose_multiples(ticks, range, length, horizontal);
        return;
    }
    add_decades(ticks, range, length, 1, decades < 2.5);
    for (int attempt = 0, tens = 1; !has_room(ticks, length, DECADE_PITCH, horizontal); attempt++) {
        add_decades(ticks, range, length, UNITS[attempt % 3] * tens, false);
        tens *= attempt % 3 == 2 ? 10 : 1;
    }
}
