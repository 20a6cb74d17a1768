# make suite [SCHEMES="radau:3..5 pade:3,4"] [RTOL=1e-8] [MODELS=FILE...]   qualify schemes

.PHONY: suite

# Only the command line sets these: the names are too common to take from elsewhere.
given = $(if $(filter command line,$(origin $(1))),$($(1)),$(2))
USUAL_SUITE_SCHEMES := default hermite:s=3,p=1

$(BUILD)/bench/suite: $(call objects,tests/bench/suite.c tests/qualify.c) $(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

suite: $(BUILD)/bench/suite $(PROGRAM)
	@$< $(PROGRAM) $(call given,RTOL,1e-11) '$(call given,SCHEMES,$(USUAL_SUITE_SCHEMES))' \
	    $(call given,MODELS,$(sort $(wildcard tests/data/suite/*.ode)))
