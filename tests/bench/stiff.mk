# make bench-stiff     our steppers beside their peers on small stiff models; see docs/speed.md
# make bench-larger    the same on reaction networks and a line of 400 states
# make bench-nonstiff  and on two orbits
#   SOLVERS="..."      any of default, callback, the peers below, and any schemes
#   MODELS="..."       names in tests/data/stiff, networkN for N species, or the groups below
#   QUICK=1            fewer repeats and no timing of `solve`; default and radau5 on the standard five
#   PEERS=FOLDER       a conda-forge environment with an optimised SUNDIALS, and heyoka
# Only the steppers that the choice needs are built.
BENCHMARKS += bench-stiff bench-larger bench-nonstiff

STIFF_ROSENBROCK := rodas3 rodas4 rodas5p
STIFF_OURS := default $(STIFF_ROSENBROCK) hermite:s=3,p=1 hermite:s=3,p=2 pade:3,4 callback
STIFF_USUAL_PEERS := radau5 lsoda cvode msbdf
STIFF_PEERS := $(STIFF_USUAL_PEERS) klu heyoka dop853
STIFF_TAYLOR := pade:10,0 pade:16,0 pade:22,0
STIFF_GROUP_larger := network40 network150 restarts75 line
STIFF_GROUP_nonstiff := arenstorf pleiades
STIFF_GROUP_standard := hires rober orego vdpol pollu
STIFF_GROUP_further := akzo bruss cusp e5 hodgkin kaps
ifdef QUICK
STIFF_SOLVERS := $(or $(SOLVERS),default radau5)
STIFF_CHOICE := $(or $(MODELS),standard)
else
STIFF_SOLVERS := $(or $(SOLVERS),$(STIFF_OURS) $(STIFF_USUAL_PEERS))
STIFF_CHOICE := $(or $(MODELS),standard further)
endif

STIFF := $(BUILD)/bench/stiff
STIFF_DESOLVE ?= /usr/lib/R/site-library/deSolve/libs/deSolve.so
STIFF_SCIPY := /usr/lib/python3/dist-packages/scipy/integrate/__init__.py
STIFF_PYTHON = lib$(notdir $(realpath /usr/bin/python3)).so.1.0
STIFF_HEADER_cvode := /usr/include/cvode/cvode.h
STIFF_HEADER_msbdf := /usr/include/gsl/gsl_odeiv2.h
STIFF_LIBRARIES := -lsundials_cvode -lsundials_nvecserial -lsundials_sunlinsolklu -lgsl -lgslcblas -ldl
STIFF_INCLUDES := -isystem /usr/include/suitesparse
ifdef PEERS
STIFF_INCLUDES := -isystem $(PEERS)/include -isystem $(PEERS)/include/suitesparse
STIFF_LIBRARIES := -Wl,-rpath,$(PEERS)/lib $(patsubst %,$(PEERS)/lib/libsundials_%.so,cvode nvecserial \
    sunlinsolklu core) -lgsl -lgslcblas -ldl
endif
ifneq ($(filter heyoka,$(STIFF_SOLVERS)),)
STIFF_CXX := $(PEERS)/bin/g++ # heyoka's headers need a newer one than Debian 12 has
STIFF_HEYOKA := $(STIFF)/heyoka.o
STIFF_LIBRARIES += $(patsubst %,$(PEERS)/lib/lib%.so,heyoka fmt mp++ stdc++)
endif

# As `solve` compiles: with no -std, which would forbid fused multiply-adds.
STIFF_CC = $(CC) -O2 -fno-math-errno -march=native $(STEPSMITH_CFLAGS)

STIFF_MODELS := $(foreach name,$(STIFF_CHOICE),$(or $(STIFF_GROUP_$(name)),$(name)))
# The benchmark stops if `solve` would choose a scheme that is not here.
STIFF_DEFAULT_SCHEMES := radau:4 radau:8
STIFF_SCHEMES := $(sort $(filter-out default callback $(STIFF_PEERS),$(STIFF_SOLVERS)) \
    $(if $(filter default,$(STIFF_SOLVERS)),$(STIFF_DEFAULT_SCHEMES)))
STIFF_CALLBACK_SCHEMES := $(if $(filter callback,$(STIFF_SOLVERS)),$(filter radau:%,$(COMMITTED_SCHEMES)))

# ---- Models, and the references that are computed ----

stiff_path = $(or $(wildcard tests/data/stiff/$(1).ode),$(STIFF)/models/$(1).ode)
STIFF_REFERENCES := $(patsubst %.ode,%.csv,$(filter $(STIFF)/%,\
    $(foreach model,$(STIFF_MODELS),$(call stiff_path,$(model)))))

$(STIFF)/models/network%.ode: tests/bench/network.awk
	@mkdir -p $(@D)
	@awk -v species=$* -f $< > $@

$(STIFF)/models/restarts%.ode: $(STIFF)/models/network%.ode
	@cp $< $@

$(STIFF)/models/%.ode: tests/data/bench/%.ode
	@mkdir -p $(@D)
	@cp $< $@

$(STIFF_REFERENCES): %.csv: %.ode | $(PROGRAM)
	@$(PROGRAM) solve $< --real long --scheme radau:8 --rtol 1e-16 --atol 1e-24 > $@.all
	@tail -n 1 $@.all > $@

# ---- What to emit ----

stiff_comma := ,
stiff_spell_nodes = $(subst @,d,$(subst /,o,$(subst .,p,$(subst -,m,$(1)))))
stiff_spell = $(subst $(stiff_comma),_,$(subst :,_,$(subst =,,$(call stiff_spell_nodes,$(1)))))
stiff_name = $(or $(2),callback)_$(call stiff_spell,$(1))

# NAME, SCHEME, MODEL or nothing. Files that come out the same are kept, and so are their objects.
define stiff_emit
stiff_scheme_$(1) := $(2)
stiff_model_$(1) := $(3)
$(STIFF)/$(1)/emitted: $(PROGRAM) $(if $(3),$(call stiff_path,$(3)))
	@mkdir -p $$(@D)
	@$(PROGRAM) emit $(2) $(if $(3),--model $(call stiff_path,$(3))) --name $(1) -o $$(@D)/new \
	    2> $$@.log || { cat $$@.log >&2; exit 2; }
	@for file in $(1).c $(1).h; do \
	    cmp -s $$(@D)/new/$$$$file $$(@D)/$$$$file || cp $$(@D)/new/$$$$file $$(@D) || exit 2; done
	@touch $$@
$(STIFF)/$(1)/$(1).c $(STIFF)/$(1)/$(1).h: $(STIFF)/$(1)/emitted
	@:
$(addprefix $(STIFF)/$(1)/,stepper.o system.o): $(STIFF)/$(1)/$(1).c $(STIFF)/$(1)/$(1).h
$(STIFF)/$(1)/entry.o: $(STIFF)/$(1)/$(1).h
endef

# Each gives the name of the stepper, and makes its rules.
stiff_add = $(eval $(call stiff_emit,$(1),$(2),$(3)))$(1)
stiff_add_stepper = $(call stiff_add,$(call stiff_name,$(1),$(2)),$(1),$(2))

STIFF_STEPPERS := $(foreach scheme,$(STIFF_CALLBACK_SCHEMES),$(call stiff_add_stepper,$(scheme),)) \
    $(foreach model,$(STIFF_MODELS),$(foreach scheme,$(STIFF_SCHEMES),\
        $(call stiff_add_stepper,$(scheme),$(model))))
STIFF_SYSTEMS := $(foreach model,$(STIFF_MODELS),$(call stiff_add,$(model)_system,radau:4,$(model)))

# ---- Compiling ----

# What stiff_stepper.c and stiff_system.c are told of the stepper NAME.
stiff_defines = -I$(STIFF)/$(1) -DSTIFF_HEADER='"$(1).h"' -DSTIFF_SOURCE='"$(1).c"' \
    -DSTIFF_name=$(1) -DSTIFF_NAME=$$(echo $(1) | tr a-z A-Z) \
    -DSTIFF_SCHEME='"$(stiff_scheme_$(1))"' $(stiff_model_$(1):%=-DSTIFF_MODEL='"%"')

.PHONY: stiff-always
$(STIFF)/compiler: stiff-always
	@mkdir -p $(@D)
	@echo '$(STIFF_CC) $(PEERS)' > $@.new
	@$(replace_if_changed)

$(STIFF)/peers: | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@sh gen/dependencies.sh install $(STIFF_DESOLVE)=r-cran-desolve \
	    $(STIFF_HEADER_cvode)=libsundials-dev $(STIFF_HEADER_msbdf)=libgsl-dev \
	    /usr/include/suitesparse/klu.h=libsuitesparse-dev $(STIFF_SCIPY)=python3-scipy \
	    /usr/bin/python3-config=python3-dev
	@touch $@

STIFF_RUNTIME := $(RUNTIME_SOURCES:%.c=$(STIFF)/%.o)
STIFF_BUILT := $(STIFF_STEPPERS:%=$(STIFF)/%/stepper.o)
STIFF_ENTRIES := $(STIFF_STEPPERS:%=$(STIFF)/%/entry.o)
STIFF_CALLBACKS := $(STIFF_SYSTEMS:%=$(STIFF)/%/system.o)
STIFF_HARNESS := $(call objects,$(filter-out %/stiff_stepper.c %/stiff_system.c,\
    $(wildcard tests/bench/stiff_*.c)))

$(STIFF_RUNTIME): $(STIFF)/%.o: %.c $(STIFF)/compiler
	@mkdir -p $(@D)
	@echo "  CC $< for the benchmark"
	@$(STIFF_CC) -MMD -MP -c -o $@ $<

$(STIFF_BUILT): $(STIFF)/%/stepper.o: $(STIFF)/compiler
	@echo "  CC $*"
	@$(STIFF_CC) -Iruntime -MMD -MP -c -o $@ $(@D)/$*.c

$(STIFF_ENTRIES): $(STIFF)/%/entry.o: tests/bench/stiff_stepper.c $(STIFF)/compiler
	@$(STIFF_CC) -Iruntime $(call stiff_defines,$*) -MMD -MP -c -o $@ $<

# With -fwhole-program gcc spends no time on the stepper around the kernels.
$(STIFF_CALLBACKS): $(STIFF)/%/system.o: tests/bench/stiff_system.c $(STIFF)/compiler
	@echo "  CC $*"
	@$(STIFF_CC) -fwhole-program -Iruntime $(call stiff_defines,$*) -MMD -MP -c -o $@ $<

$(call objects,tests/bench/stiff_desolve.c): CPPFLAGS += -DSTIFF_DESOLVE='"$(STIFF_DESOLVE)"'
$(call objects,tests/bench/stiff_dop853.c): CPPFLAGS += -DSTIFF_PYTHON='"$(STIFF_PYTHON)"'
$(call objects,tests/bench/stiff_cvode.c): CPPFLAGS += $(STIFF_INCLUDES)
$(call objects,tests/bench/stiff_cvode.c): $(STIFF)/compiler
$(STIFF_HARNESS): | $(STIFF)/peers

$(STIFF)/heyoka.o: tests/bench/stiff_heyoka.cpp $(STIFF)/compiler
	$(STIFF_CXX) -std=c++23 -O1 -Igen -Iruntime $(STIFF_INCLUDES) -MMD -MP -c -o $@ $<

# Linked every time, since the choice of objects may have changed. -rdynamic offers our Rprintf.
$(STIFF)/stiff: $(STIFF_HARNESS) $(STIFF_BUILT) $(STIFF_ENTRIES) $(STIFF_CALLBACKS) \
    $(STIFF_HEYOKA) $(STIFF_RUNTIME) $(LIBRARY_OBJECTS) stiff-always
	@$(CC) $(CFLAGS) $(LDFLAGS) -rdynamic -o $@ $(filter %.o,$^) $(STIFF_LIBRARIES) \
	    $(LIBRARIES)

bench-stiff: $(STIFF)/stiff $(PROGRAM) $(STIFF_REFERENCES)
	$< $(if $(QUICK),quick,full) $(PROGRAM) $(BUILD)/bench $(STIFF_MODELS) -- $(STIFF_SOLVERS)

bench-larger:
	@$(MAKE) --no-print-directory bench-stiff QUICK=1 MODELS='$(or $(MODELS),larger)' \
	    SOLVERS='$(or $(SOLVERS),default rodas4 rodas5p radau5 lsoda klu)'

bench-nonstiff:
	@$(MAKE) --no-print-directory bench-stiff QUICK=1 MODELS='$(or $(MODELS),nonstiff)' \
	    SOLVERS='$(or $(SOLVERS),default dopri5 verner8 $(STIFF_TAYLOR) dop853 lsoda $(if $(PEERS),heyoka))'

-include $(wildcard $(STIFF)/*/*.d)

# ---- Lint ----

stiff_stamp = $(1:%=$(BUILD)/tidy/tests/bench/stiff_%.ok)
STIFF_SAMPLE := $(call stiff_add,sample,radau:4,rober)

$(call stiff_stamp,stepper system): $(STIFF)/sample/sample.c $(STIFF)/sample/sample.h
$(call stiff_stamp,stepper system): LINT_FLAGS = $(call stiff_defines,$(STIFF_SAMPLE))
$(call stiff_stamp,dop853): LINT_FLAGS = -DSTIFF_PYTHON='"$(STIFF_PYTHON)"'
$(call stiff_stamp,cvode): LINT_FLAGS = $(STIFF_INCLUDES)
$(call stiff_stamp,desolve): LINT_FLAGS = -DSTIFF_DESOLVE='"$(STIFF_DESOLVE)"'

# SUNDIALS's headers bring MPI and PETSc with them, which is too much to ask for the sake of lint.
ifeq ($(wildcard $(STIFF_HEADER_cvode)),)
$(call stiff_stamp,cvode):
	@echo "  SKIP tests/bench/stiff_cvode.c, for want of libsundials-dev"
endif
