# make bench-large   the Brusselator beside banded RADAU5, on one thread and two; see docs/speed.md
#   SIZES="..."      the numbers of unknowns
BENCHMARKS += bench-large

LARGE_BENCH := $(BUILD)/bench/large
LARGE_BENCH_STEPPERS := $(patsubst %,$(LARGE_BENCH)/large_radau_%.c,4 6 8)

$(LARGE_BENCH_STEPPERS): $(LARGE_BENCH)/large_radau_%.c: $(PROGRAM)
	@$(PROGRAM) emit radau:$* --large --name large_radau_$* -o $(@D) 2> /dev/null

# The steppers, the runtime and the callbacks of both sides are compiled as `solve` compiles.
$(LARGE_BENCH)/large: tests/bench/large_solvers.c $(LARGE_BENCH_STEPPERS) $(wildcard runtime/*.[ch]) \
    $(call objects,tests/bench/large_main.c tests/bench/stiff_desolve.c) $(LIBRARY_OBJECTS)
	@echo "  CC $@"
	@$(STIFF_CC) -fopenmp -Igen -Iruntime -I$(@D) $(LDFLAGS) -rdynamic -o $@ $(filter-out %.h,$^) \
	    -ldl $(LIBRARIES)

bench-large: $(LARGE_BENCH)/large $(PROGRAM)
	$< $(PROGRAM) $(LARGE_BENCH) $(or $(SIZES),1000 10000 100000)

$(BUILD)/tidy/tests/bench/large_solvers.ok: $(LARGE_BENCH_STEPPERS)
$(BUILD)/tidy/tests/bench/large_solvers.ok: LINT_FLAGS = -I$(LARGE_BENCH)
