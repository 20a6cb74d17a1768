# make bench-history   delay models by collocation, beside deSolve's dede with compiled models.
# HISTORY_PEERS may name further programs that print as history_dede.R does.
BENCHMARKS += bench-history

HISTORY := $(BUILD)/bench/history
HISTORY_MODELS := tests/data/history/oregonator.ode tests/data/delay/mackey_glass.ode
HISTORY_STEPPERS := $(foreach model,oregonator mackey_glass,$(foreach s,4 8,$(HISTORY)/$(model)_$(s).c))
HISTORY_FLAGS = -O2 -fno-math-errno -march=native $(STEPSMITH_CFLAGS)

$(HISTORY)/emitted: $(PROGRAM) $(HISTORY_MODELS)
	@for model in $(HISTORY_MODELS); do for s in 4 8; do $(PROGRAM) emit radau:$$s --model $$model \
	    --name $$(basename $$model .ode)_$$s -o $(@D) 2> /dev/null || exit; done; done
	@touch $@

$(HISTORY)/history: tests/bench/history.c $(HISTORY)/emitted $(LIBRARY_OBJECTS)
	@$(CC) $(LANGUAGE) $(HISTORY_FLAGS) -I$(@D) -o $@ $< $(HISTORY_STEPPERS) $(RUNTIME_SOURCES) \
	    $(LIBRARY_OBJECTS) $$(cat $(BUILD)/libraries)

$(HISTORY)/dede: tests/bench/history_dede.c tests/bench/history_dede.R | $(HISTORY)/emitted
	@sh gen/dependencies.sh install /usr/lib/R/site-library/deSolve=r-cran-desolve
	@$(CC) $(HISTORY_FLAGS) -shared -fPIC -o $@.so $< -lm
	@printf '#!/bin/sh\nexec Rscript tests/bench/history_dede.R %s.so\n' $@ > $@ && chmod +x $@

bench-history: $(HISTORY)/history $(HISTORY)/dede
	$^ $(HISTORY_PEERS)

$(BUILD)/tidy/tests/bench/history.ok: LINT_FLAGS = -I$(HISTORY)
$(BUILD)/tidy/tests/bench/history.ok: $(HISTORY)/emitted
