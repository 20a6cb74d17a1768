# make            build build/stepsmith
# make deps       install what is missing (Debian)
# make demo       derive, prove, emit and solve, once each
# make test       run the tests, plainly and under the sanitizers
# make suite      qualify schemes on awkward problems; see docs/solve.md
# make install    see gen/install.mk; tests/system.mk has further checks
# make generated  rewrite generated/ from generated/schemes.txt
# make lint       check format, clang-tidy and strict warnings; `make format` mends the format
# make bench      measure the speed targets; each tests/bench/NAME.mk adds a bench-NAME

BUILD ?= build
CFLAGS ?= -O2 -g
export CC CPPFLAGS LDFLAGS

# gcc 12 misjudges the size of FLINT's one-element array types.
WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
    -Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wvla -Wundef
FLINT_QUIRKS := -Wno-unknown-warning-option -Wno-stringop-overflow -Wno-stringop-overread
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all

# What gen/dependencies.sh has found.
found = $(shell cat $(BUILD)/$(1) 2> /dev/null)
LIBRARIES = $(call found,libraries)
TEST_LIBRARIES = $(call found,test-libraries)

# Without the second macro, macOS hides mkdtemp.
LANGUAGE = -std=c11 -D_XOPEN_SOURCE=700 -D_DARWIN_C_SOURCE -Igen -Iruntime -Iruntime/host -Igenerated \
    -Itests -I$(BUILD) $(call found,includes)
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(FLINT_QUIRKS) $(CPPFLAGS) $(CFLAGS) -MMD -MP

GEN_SOURCES := $(sort $(wildcard gen/*/*.c))
RUNTIME_SOURCES := $(sort $(wildcard runtime/*.c))
TEST_SOURCES := $(sort $(wildcard tests/*.c tests/*/test_*.c))
ASSETS := $(sort $(wildcard templates/*.m4 templates/*/* runtime/*.[ch] runtime/host/* gen/tables/*.txt))
COMMITTED_SCHEMES = $(shell sed 's/\#.*//' generated/schemes.txt)
STEPPERS = $(sort $(wildcard generated/*.c))
WRITTEN_C := $(sort $(wildcard gen/*/*.[ch] runtime/*.[ch] runtime/*/*.[ch] tests/*.[ch] tests/*/*.[ch] \
    docs/*.c docs/*/*.c))
FIXED_C := $(wildcard templates/*/*.[ch])

objects = $(patsubst %.c,$(BUILD)/%.o,$(1))
LIBRARY_OBJECTS := $(call objects,$(filter-out gen/cli/%,$(GEN_SOURCES))) $(BUILD)/assets.o
PROGRAM := $(BUILD)/stepsmith

.PHONY: all deps demo test check sanitized generated fresh lint format bench clean
.DELETE_ON_ERROR:

all: $(PROGRAM)

deps:
	@sh gen/dependencies.sh install $(EXTRA)

# With `make -j deps test`, nothing is probed until the packages are there.
AFTER_DEPS := $(filter deps,$(MAKECMDGOALS))

$(BUILD)/libraries: gen/dependencies.sh | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@sh $< includes > $(BUILD)/includes
	@sh $< libraries > $@

$(BUILD)/test-libraries: gen/dependencies.sh | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@sh $< test-libraries > $@

$(BUILD)/%.o: %.c | $(BUILD)/libraries
	@mkdir -p $(@D)
	@echo "  CC $<"
	@$(COMPILE) $(PRECOMPILED) -c -o $@ $<

# Reading FLINT's headers would take most of each compilation. ccache cannot cache what uses a
# precompiled header, and a compiler that makes none just includes the text. clang refuses one
# that was made with other flags, so each set of them has a folder.
FLINT_USERS := $(filter-out gen/base/% gen/cli/defaults.c,$(GEN_SOURCES)) $(TEST_SOURCES)
FLINT_HEADER := $(BUILD)/precompiled/$(firstword $(shell echo $(CC) $(CPPFLAGS) $(CFLAGS) | cksum))/exact.h
ifeq ($(findstring ccache,$(CC)),)
FLINT_USER_TARGETS := $(call objects,$(FLINT_USERS)) $(FLINT_USERS:%.c=$(BUILD)/tidy/%.ok)
$(FLINT_USER_TARGETS): private PRECOMPILED := -include $(FLINT_HEADER)
$(FLINT_USER_TARGETS): gen/base/exact.h | $(FLINT_HEADER)
endif

$(FLINT_HEADER): gen/base/exact.h | $(BUILD)/libraries
	@mkdir -p $(@D) && cp $< $@
	@$(COMPILE) -x c-header -c -o $@.gch $@ 2> /dev/null || rm -f $@.gch

$(BUILD)/assets.o: gen/base/embed.sh $(ASSETS) $(sort $(dir $(ASSETS))) | $(BUILD)/libraries
	@sh $< $(ASSETS) > $(BUILD)/assets.c
	@$(COMPILE) -c -o $@ $(BUILD)/assets.c

# The identity keeps a new build from running the solvers that an old one left in the cache.
$(PROGRAM): $(call objects,$(filter gen/cli/%,$(GEN_SOURCES))) $(LIBRARY_OBJECTS)
	@echo "  LD $@"
	@echo "const char BUILD_IDENTITY[] = \"$$(cat $^ | cksum)\";" > $(BUILD)/identity.c
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(BUILD)/identity.c $(LIBRARIES)

demo: $(PROGRAM)
	$(PROGRAM) derive hermite:s=3,p=1
	$(PROGRAM) angle hermite:s=3,p=1
	$(PROGRAM) emit hermite:s=3,p=1 --model tests/data/stiff/rober.ode -o $(BUILD)/demo
	$(PROGRAM) solve tests/data/stiff/rober.ode --scheme hermite:s=3,p=1 --rtol 1e-8 --atol 1e-20 \
	    --at 1,1e2,1e4,1e6,1e8,1e11

# Everything is emitted aside first, so that a failure leaves generated/ whole.
$(BUILD)/fresh: $(PROGRAM) generated/schemes.txt
	@rm -rf $@ $@.new
	@for scheme in $(COMMITTED_SCHEMES); do $(PROGRAM) emit $$scheme -o $@.new 2> $@.log || \
	    { cat $@.log >&2; exit 2; }; done
	@mv $@.new $@

generated: $(BUILD)/fresh
	rm -f generated/*.[ch]
	cp $</* generated/

fresh: $(BUILD)/fresh
	@diff -rq -x schemes.txt $< generated || \
	    { echo "generated/ is stale: run 'make generated'" >&2; exit 1; }

# These lists are made from the folders, and replaced only when they change.
replace_if_changed = { cmp -s $@.new $@ && rm $@.new; } || mv $@.new $@
COLLOCATION_STEPPERS = $(filter hermite_% pade_% radau_% gauss_% lobatto_% jacobi_%,$(notdir $(STEPPERS:.c=)))

$(BUILD)/committed_steppers.h: $(STEPPERS) generated/.
	@mkdir -p $(@D)
	@{ for name in $(COLLOCATION_STEPPERS); do echo "#include \"$$name.h\""; done; \
	    echo '#define COMMITTED_STEPPERS(X) $(patsubst %,X(%),$(COLLOCATION_STEPPERS))'; } > $@.new
	@$(replace_if_changed)

$(BUILD)/suites.h: tests/generator/. tests/steppers/.
	@mkdir -p $(@D)
	@echo '#define SUITES(X) $(patsubst %,X(%),$(ALL_SUITES))' > $@.new
	@$(replace_if_changed)

TEST_LISTS := $(BUILD)/committed_steppers.h $(BUILD)/suites.h

$(call objects,$(TEST_SOURCES)): | $(TEST_LISTS) $(BUILD)/test-libraries

$(BUILD)/run-tests: $(call objects,$(TEST_SOURCES) $(RUNTIME_SOURCES) $(STEPPERS)) $(LIBRARY_OBJECTS)
	@echo "  LD $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES) $(TEST_LIBRARIES)

# A target for each suite, so that `make -j` runs several at once.
ALL_SUITES := $(sort $(patsubst test_%.c,%,$(filter test_%,$(notdir $(TEST_SOURCES)))))
SUITE_RUNS := $(addprefix suite-,$(or $(CK_RUN_CASE),$(filter-out $(SKIPPED),$(ALL_SUITES))))
.PHONY: scratch $(SUITE_RUNS)

# The checks share their compiled solvers, and so the objects of the runtime.
TEST_CACHE ?= $(abspath $(BUILD))/scratch/cache

scratch:
	@rm -rf $(BUILD)/scratch

$(SUITE_RUNS): suite-%: $(PROGRAM) $(BUILD)/run-tests scratch
	@STEPSMITH_CACHE='$(TEST_CACHE)' CK_RUN_CASE=$* $(BUILD)/run-tests $(PROGRAM) $(BUILD)/scratch

# The suites that spend their time compiling solvers run once in `make test`, in one way or the other.
PLAIN_SUITES := awkward compare delay_scales large_models layer paths sparse_lu stabilised tables trust
SANITIZED_SUITES := delay history solve sweep
ifneq ($(filter test,$(MAKECMDGOALS)),)
check: $(addprefix suite-,$(or $(CK_RUN_CASE),$(filter-out $(SANITIZED_SUITES),$(ALL_SUITES))))
sanitized: private SKIPPED := $(PLAIN_SUITES)
else
check: $(SUITE_RUNS)
endif

test: fresh check sanitized

sanitized: | $(AFTER_DEPS)
	@STEPSMITH_CFLAGS='-O0 $(SANITIZERS)' $(MAKE) --no-print-directory BUILD=$(BUILD)/sanitized \
	    CFLAGS='-O0 -g $(SANITIZERS)' SKIPPED='$(SKIPPED)' check

include gen/install.mk docs/pages.mk tests/large.mk tests/system.mk tests/vendor.mk $(sort $(wildcard tests/bench/*.mk))
.PHONY: $(BENCHMARKS)

# One at a time, so that none disturbs another's clock.
bench:
	@status=0; for name in $(BENCHMARKS); do $(MAKE) --no-print-directory $$name || status=1; done; \
	    exit $$status

# The analyzer would otherwise take most of the time of the whole of CI.
ANALYZER_DEPTH := -Xclang -analyzer-config -Xclang max-nodes=10000

TIDY_STAMPS := $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter-out docs/examples/%,$(filter %.c,$(WRITTEN_C))) $(STEPPERS))

LIGHT_HEADERS := $(BUILD)/tidy/headers

$(LIGHT_HEADERS)/made: $(WRITTEN_C) tests/lint/headers.sh tests/lint/prune.awk | $(BUILD)/libraries
	@$(CC) $(LANGUAGE) $(CPPFLAGS) -M gen/base/exact.h | sh tests/lint/headers.sh $(@D) $(WRITTEN_C)
	@touch $@

define lint
@mkdir -p $(@D)
@echo "  LINT $(firstword $(1))"
@$(CC) $(LANGUAGE) $(WARNINGS) $(FLINT_QUIRKS) $(CPPFLAGS) $(CFLAGS) $(PRECOMPILED) $(LINT_FLAGS) -Werror \
    -fsyntax-only $(1)
@clang-tidy --quiet $(1) -- -isystem $(LIGHT_HEADERS) $(LANGUAGE) $(LINT_FLAGS) \
    $(ANALYZER_DEPTH) > $@.log 2>&1 || { cat $@.log; exit 1; }
@touch $@
endef

$(BUILD)/tidy/%.ok: %.c $(filter %.h,$(WRITTEN_C)) .clang-tidy | $(TEST_LISTS) $(LIGHT_HEADERS)/made
	$(call lint,$<)

# Fixed C is linted where it is pasted in: in generated/, and in these samples.
SAMPLES := $(BUILD)/lint-samples
SAMPLE_STAMPS := $(patsubst %,$(BUILD)/tidy/$(SAMPLES)/sample%.ok,$(shell seq $$(grep -vc '^\#' tests/lint/samples.txt)))

$(SAMPLES)/all: $(PROGRAM) $(wildcard tests/lint/*)
	@sh tests/lint/samples.sh $(PROGRAM) $(@D)

$(SAMPLE_STAMPS): $(BUILD)/tidy/%.ok: $(SAMPLES)/all .clang-tidy
	$(call lint,$*.c $$(ls $*_batch.c 2> /dev/null))

lint: $(TIDY_STAMPS) $(SAMPLE_STAMPS) $(call objects,$(GEN_SOURCES) $(RUNTIME_SOURCES))
	@clang-format --dry-run --Werror $(WRITTEN_C) $(FIXED_C)
	@sh tests/layers.sh $(BUILD)

format:
	@clang-format -i $(WRITTEN_C) $(FIXED_C)

clean:
	rm -rf $(BUILD)

-include $(wildcard $(BUILD)/gen/*/*.d $(BUILD)/runtime/*.d $(BUILD)/generated/*.d $(BUILD)/tests/*.d $(BUILD)/tests/*/*.d)
