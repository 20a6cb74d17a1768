# make bench-heat   rkc and chebyshev beside forward Euler and CVODE; see docs/speed.md
BENCHMARKS += bench-heat

HEAT := $(BUILD)/bench/heat
HEAT_CVODE_HEADER := /usr/include/cvode/cvode.h
HEAT_STEPPERS := $(HEAT)/rkc.c $(HEAT)/chebyshev.c
HEAT_SOURCES := $(filter-out %/heat_vectors.c,$(wildcard tests/bench/heat_*.c))

$(HEAT)/peers:
	@mkdir -p $(@D)
	@sh gen/dependencies.sh install $(HEAT_CVODE_HEADER)=libsundials-dev
	@touch $@

$(HEAT_STEPPERS): $(HEAT)/%.c: $(PROGRAM)
	@$(PROGRAM) emit $* -o $(@D)

$(HEAT)/vectors.o: tests/bench/heat_vectors.c | $(HEAT)/peers
	@$(CC) -O3 -ffast-math -march=native -c -o $@ $<

# As `solve` compiles.
$(HEAT)/heat: $(HEAT_SOURCES) $(HEAT_STEPPERS) $(HEAT)/vectors.o $(wildcard tests/bench/heat*.h)
	@$(CC) -O2 -fno-math-errno -march=native $(STEPSMITH_CFLAGS) -Iruntime -I$(@D) -o $@ \
	    $(filter-out %.h,$^) $(RUNTIME_SOURCES) -lsundials_cvode -lsundials_nvecserial -lm

bench-heat: $(HEAT)/heat
	$<

$(BUILD)/tidy/tests/bench/heat_solvers.ok: $(HEAT_STEPPERS)
$(BUILD)/tidy/tests/bench/heat_solvers.ok: LINT_FLAGS = -I$(HEAT)

ifeq ($(wildcard $(HEAT_CVODE_HEADER)),)
$(BUILD)/tidy/tests/bench/heat_cvode.ok $(BUILD)/tidy/tests/bench/heat_vectors.ok:
	@echo "  SKIP $(@:$(BUILD)/tidy/%.ok=%.c), for want of libsundials-dev"
endif
