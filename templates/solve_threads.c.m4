m4_dnl Goes before solve_report for a large stepper, and gives it the threads of OMP_NUM_THREADS.

static smith_status init_with_threads(smith_stepper *s, void *workspace, size_t bytes,
                                      const smith_real *parameters, smith_real t,
                                      const smith_real *y)
{
    const smith_status status = model_init(s, workspace, bytes, parameters, t, y);
    const char *asked = getenv("OMP_NUM_THREADS");
    const long threads = asked != NULL ? strtol(asked, NULL, 10) : 1;
    if (status == SMITH_OK && threads > 1 &&
        model_use_threads(s, threads < 1000 ? (int)threads : 1000) != SMITH_OK)
        fputs("stepsmith: the C compiler has no OpenMP, so this runs on one thread\n", stderr);
    return status;
}

#define model_init init_with_threads
