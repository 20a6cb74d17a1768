# make bench-heat   rkc and chebyshev beside forward Euler and CVODE; see docs/stabilised.md
BENCHMARKS += bench-heat

HEAT := $(BUILD)/bench/heat
HEAT_CVODE_HEADER := /usr/include/cvode/cvode.h
HEAT_STEPPERS := $(HEAT)/rkc.c $(HEAT)/chebyshev.c
HEAT_SOURCES := $(wildcard tests/bench/heat_*.c)

$(HEAT)/peers:
	@mkdir -p $(@D)
	@CC='$(CC)' sh gen/dependencies.sh install $(HEAT_CVODE_HEADER)=libsundials-dev
	@touch $@

$(HEAT_STEPPERS): $(HEAT)/%.c: $(PROGRAM)
	@$(PROGRAM) emit $* -o $(@D)

# As `solve` compiles.
$(HEAT)/heat: $(HEAT_SOURCES) $(HEAT_STEPPERS) $(wildcard tests/bench/heat*.h) | $(HEAT)/peers
	@$(CC) -O2 -fno-math-errno -march=native $(STEPSMITH_CFLAGS) -Iruntime -I$(@D) -o $@ \
	    $(filter %.c,$^) $(RUNTIME_SOURCES) -lsundials_cvode -lsundials_nvecserial -lm

bench-heat: $(HEAT)/heat
	$<

$(BUILD)/tidy/tests/bench/heat_solvers.ok: $(HEAT_STEPPERS)
$(BUILD)/tidy/tests/bench/heat_solvers.ok: LINT_FLAGS = -I$(HEAT)

ifeq ($(wildcard $(HEAT_CVODE_HEADER)),)
$(BUILD)/tidy/tests/bench/heat_cvode.ok:
	@echo "  SKIP tests/bench/heat_cvode.c, for want of libsundials-dev"
endif
