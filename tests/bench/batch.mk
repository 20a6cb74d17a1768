# make bench-batch   a batch of Robertson problems, with each of the default schemes and rodas4
BENCHMARKS += bench-batch

BATCH := $(BUILD)/bench/batch

$(BATCH)/%/kinetics_batch.h: $(PROGRAM) tests/data/kinetics.ode
	@$(PROGRAM) emit $(subst radau,radau:,$*) --model tests/data/kinetics.ode --batch -o $(@D) 2> /dev/null

$(BATCH)/%/batch: tests/bench/batch.c $(BATCH)/%/kinetics_batch.h
	@$(CC) -O2 -fno-math-errno -march=native -fopenmp $(STEPSMITH_CFLAGS) -Iruntime -I$(@D) -o $@ \
	    $< $(@D)/*.c $(RUNTIME_SOURCES) -lm

.PRECIOUS: $(BATCH)/%/kinetics_batch.h

# A table's error is near the tolerance in each step, and Radau's far below it.
bench-batch: $(BATCH)/radau4/batch $(BATCH)/radau8/batch $(BATCH)/rodas4/batch
	$(BATCH)/radau4/batch 1e-4 1
	$(BATCH)/radau8/batch 1e-8 1
	$(BATCH)/rodas4/batch 1e-3 10

$(BUILD)/tidy/tests/bench/batch.ok: LINT_FLAGS = -I$(BATCH)/radau4
$(BUILD)/tidy/tests/bench/batch.ok: $(BATCH)/radau4/kinetics_batch.h
