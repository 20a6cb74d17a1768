#include "report/layer_chart.h"

#include <math.h>

#include "base/decimal.h"
#include "scheme/layer_polynomials.h"

enum { LARGEST_Z = 10, SAMPLES_PER_UNIT = 20, SAMPLES = LARGEST_Z * SAMPLES_PER_UNIT };

static double exact_value(int function, double z)
{
    const double e = exp(-z), beta = z > 0 ? -expm1(-z) / z : 1;
    const double xi = z > 0 ? (1 - beta) / z : 0.5;
    return (double[]){
        [GRID_E] = e, [GRID_XI] = xi, [GRID_ETA] = beta - xi, [GRID_BETA] = beta}[function];
}

static double exponential_value(const layer_scheme *layer, int function, double z)
{
    const bool averages = layer->degree == 0 && (function == GRID_XI || function == GRID_ETA);
    return averages ? exact_value(GRID_BETA, z) / 2 : exact_value(function, z);
}

static void add_taylor_points(chart_series *line, const layer_scheme *layer, int function)
{
    layer_grid grid;
    fmpq *z = _fmpq_vec_init(3), *top = z + 1, *bottom = z + 2;
    layer_grid_init(&grid, layer);
    for (slong i = 0; i <= SAMPLES; i++) {
        fmpq_set_si(z, i, SAMPLES_PER_UNIT);
        fmpq_poly_evaluate_fmpq(top, grid.of[function], z);
        fmpq_poly_evaluate_fmpq(bottom, grid.of[GRID_DENOMINATOR], z);
        fmpq_div(top, top, bottom);
        chart_add_point(line, rational_to_double(z), rational_to_double(top));
    }
    layer_grid_clear(&grid);
    _fmpq_vec_clear(z, 3);
}

bool layer_chart(chart *figure, const report_job *job, fault *why)
{
    static const char *const TITLES[] = {"Weight of u", "Weight of g at the right end",
                                         "Weight of g at the left end", "Weight of a constant g"};
    static const char *const SYMBOLS[] = {"e", "ξ", "η", "β = ξ + η"};
    const layer_scheme *layer = job->scheme->layer;
    (void)why;
    figure->title = string_printf("Grid functions of %s", job->scheme->name);
    figure->columns = 2;
    for (int function = GRID_E; function <= GRID_BETA; function++) {
        chart_panel *panel =
            chart_add_panel(figure, TITLES[function], "z = a h/ε", SYMBOLS[function]);
        chart_add_series(panel, job->scheme->name)->pattern = LINE_SOLID;
        chart_add_series(panel, "exact")->pattern = LINE_DASHED;
        if (layer->kind != LAYER_EXPONENTIAL)
            add_taylor_points(&panel->series[0], layer, function);
        for (int i = 0; i <= SAMPLES; i++) {
            const double z = (double)i / SAMPLES_PER_UNIT;
            if (layer->kind == LAYER_EXPONENTIAL)
                chart_add_point(&panel->series[0], z, exponential_value(layer, function, z));
            chart_add_point(&panel->series[1], z, exact_value(function, z));
        }
    }
    return true;
}
