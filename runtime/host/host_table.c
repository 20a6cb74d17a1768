#include "host_table.h"

#include "host_memory.h"
#include "host_rows.h"

enum { BATCH = 4096, LONGEST_LINE = 512 };

#ifndef _POSIX_C_SOURCE
FILE *fdopen(int descriptor, const char *mode);
#endif

typedef struct {
    const host_table *stepper;
    const char *name;
    smith_real eps;
    size_t count;
    long lines[BATCH], steps;
    smith_real x[BATCH], a[BATCH], f[BATCH], u[BATCH];
    bool warned;
} table_run;

/* Fills the batch. False if there was no further row. */
static bool read_rows(table_run *run, FILE *rows)
{
    const size_t before = run->count;
    for (char line[LONGEST_LINE]; run->count < BATCH && fgets(line, sizeof line, rows) != NULL;) {
        const size_t i = run->count++;
        char *next = line;
        run->lines[i] = strtol(next, &next, 10);
        run->x[i] = READ_REAL(next, &next);
        run->a[i] = READ_REAL(next, &next);
        run->f[i] = READ_REAL(next, &next);
        if (run->a[i] <= 0 && !run->warned)
            fprintf(stderr, "%s:%ld: warning: a <= 0, which voids the stability guarantee\n",
                    run->name, run->lines[i]);
        run->warned |= run->a[i] <= 0;
    }
    return run->count > before;
}

/* Prints the batch's rows from `first` on, and keeps its last to start the next. A failure leaves
 * the row that it could not reach in that place. */
static smith_status march(table_run *run, size_t first)
{
    size_t reached = run->count;
    const smith_status status =
        run->stepper->march(run->eps, run->count, run->x, run->a, run->f, run->u, &reached);
    for (size_t i = first; i < reached; i++)
        printf("%s,%s\n", SHORTEST(run->x[i]), SHORTEST(run->u[i]));
    run->steps += (long)reached - 1;
    const size_t last = status == SMITH_OK ? reached - 1 : reached;
    run->lines[0] = run->lines[last];
    run->x[0] = run->x[last];
    run->a[0] = run->a[last];
    run->f[0] = run->f[last];
    run->u[0] = run->u[last];
    run->count = 1;
    return status;
}

int host_solve_table(host_run *run)
{
    table_run *table = host_new(1, sizeof *table);
    table->stepper = run->model->extras;
    table->name = host_argument(run, "table");
    table->eps = (smith_real)host_setting(run, "eps");
    table->u[0] = (smith_real)host_setting(run, "u0");
    FILE *rows = fdopen((int)host_setting(run, "rows"), "r");
    smith_status status = SMITH_OK;
    if (rows != NULL)
        puts("x,u");
    for (size_t first = 0;
         rows != NULL && status == SMITH_OK && !ferror(stdout) && read_rows(table, rows); first = 1)
        status = march(table, first);
    if (rows == NULL || ferror(rows)) {
        perror("stepsmith: cannot read a temporary file");
        return HOST_BAD_INPUT;
    }
    if (!host_flush_rows())
        return HOST_BAD_INPUT;
    fprintf(stderr, "%s: %ld steps\n", run->model->scheme, table->steps);
    if (status == SMITH_OK)
        return HOST_DONE;
    fprintf(stderr, "%s:%ld: integration failed on the step to x = %s: %s\n", table->name,
            table->lines[0], SHORTEST(table->x[0]),
            status == SMITH_NOT_FINITE ? "the solution overflows" : smith_message(status));
    return HOST_FAILED;
}
