m4_dnl The main program of `solve` on a table, round a stepper with the interface of layer.h.
m4_dnl   T_scheme

/* The arguments are eps, the first u, a file descriptor and the table's name. Each line of that
 * file holds a row's line in the table, x, a and f, all of them checked. */
enum { EPS = 1, START, DESCRIPTOR, NAME, ARGUMENTS };
enum { BATCH = 4096, LONGEST_LINE = 512 };

FILE *fdopen(int descriptor, const char *mode); /* POSIX */

typedef struct {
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
    char digits[2][REAL_TEXT];
    size_t reached = run->count;
    const smith_status status =
        model_march(run->eps, run->count, run->x, run->a, run->f, run->u, &reached);
    for (size_t i = first; i < reached; i++)
        printf("%s,%s\n", shortest(digits[0], run->x[i]), shortest(digits[1], run->u[i]));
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

int main(int count, char **arguments)
{
    static table_run run;
    FILE *rows =
        count == ARGUMENTS ? fdopen((int)strtol(arguments[DESCRIPTOR], NULL, 10), "r") : NULL;
    smith_status status = SMITH_OK;
    if (rows != NULL) {
        run.name = arguments[NAME];
        run.eps = READ_REAL(arguments[EPS], NULL);
        run.u[0] = READ_REAL(arguments[START], NULL);
        puts("x,u");
        for (size_t first = 0; status == SMITH_OK && !ferror(stdout) && read_rows(&run, rows);
             first = 1)
            status = march(&run, first);
    }
    if (rows == NULL || ferror(rows) || fflush(stdout) != 0 || ferror(stdout)) {
        perror(ferror(stdout) ? "stepsmith: cannot write the results"
                              : "stepsmith: cannot read a temporary file");
        return 2;
    }
    fprintf(stderr, "T_scheme: %ld steps\n", run.steps);
    char digits[REAL_TEXT];
    if (status != SMITH_OK)
        fprintf(stderr, "%s:%ld: integration failed on the step to x = %s: %s\n", run.name,
                run.lines[0], shortest(digits, run.x[0]),
                status == SMITH_NOT_FINITE ? "the solution overflows" : smith_message(status));
    return status != SMITH_OK;
}
