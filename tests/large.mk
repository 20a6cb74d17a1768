# Steppers for large systems, which the suites link, and the checks of runtime/optional/. Each of
# those installs what it lacks.
#   make test-solvers   LAPACK and KLU on the problem that the core's solvers are tested on
#   make test-petsc     the same problem on MPI ranks of this machine, and failures on one of them

.PHONY: test-solvers test-petsc solver-packages petsc-packages

LARGE := $(BUILD)/large
large_options_large_radau := radau:4 --large
large_options_large_hermite := hermite:s=2,p=1 --large
large_options_rkc := rkc
LARGE_STEPPERS := $(LARGE)/large_radau.c $(LARGE)/large_hermite.c

$(LARGE_STEPPERS) $(LARGE)/rkc.c: $(LARGE)/%.c: $(PROGRAM)
	@$(PROGRAM) emit $(large_options_$*) --name $* -o $(@D) 2> /dev/null

$(LARGE)/%.o: $(LARGE)/%.c
	@echo "  CC $<"
	@$(COMPILE) -c -o $@ $<

LARGE_USERS := tests/large/problem.c tests/steppers/test_large.c
LARGE_PROBLEM := $(call objects,tests/large/problem.c) $(LARGE_STEPPERS:.c=.o)

$(call objects,$(LARGE_USERS)): private CPPFLAGS += -I$(LARGE)
$(call objects,$(LARGE_USERS)): $(LARGE_STEPPERS)
$(BUILD)/run-tests: $(LARGE_PROBLEM)

# ---- The optional solvers ----

OPTIONAL_OBJECTS := $(LARGE_PROBLEM) $(call objects,$(RUNTIME_SOURCES) generated/radau_4.c)
OPTIONAL_FLAGS := -Iruntime/optional -I$(LARGE)
KLU_INCLUDE ?= /usr/include/suitesparse

# Warnings in other people's headers are not ours to mend.
petsc_flags = $$(pkg-config --cflags-only-I petsc mpi-c | sed 's/-I/-isystem /g')

# Each function of these adapters carries the precision, so that a mismatch does not link.
check_link_names = ! nm -g $(1) | grep -E ' T smith_($(2))_' | grep -v _double_v

solver-packages: | $(AFTER_DEPS)
	@sh gen/dependencies.sh install $(KLU_INCLUDE)/klu.h=libsuitesparse-dev \
	    /usr/share/doc/liblapack-dev=liblapack-dev

test-solvers: solver-packages $(OPTIONAL_OBJECTS)
	@$(CC) $(LANGUAGE) $(WARNINGS) $(CFLAGS) $(OPTIONAL_FLAGS) -isystem $(KLU_INCLUDE) $(LDFLAGS) \
	    -o $(LARGE)/solvers tests/optional/solvers.c runtime/optional/smith_lapack.c \
	    runtime/optional/smith_klu.c $(OPTIONAL_OBJECTS) -lklu -llapack -lm
	$(LARGE)/solvers
	@$(call check_link_names,$(LARGE)/solvers,klu|lapack)

petsc-packages: | $(AFTER_DEPS)
	@sh gen/dependencies.sh install pkg-config mpirun=openmpi-bin \
	    /usr/include/petsc=libpetsc-real-dev

# No network transport and no remote shell; a container may have one core, and only root.
MPIRUN ?= mpirun --allow-run-as-root --oversubscribe --bind-to none --mca pml ob1 \
    --mca btl self,vader --mca btl_vader_single_copy_mechanism none --mca plm isolated \
    --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1 --timeout 300

PETSC_TESTS := $(LARGE)/petsc $(LARGE)/petsc_trouble

$(LARGE)/smith_petsc.o: runtime/optional/smith_petsc.c | petsc-packages $(BUILD)/libraries
	@mkdir -p $(@D)
	@$(COMPILE) $(petsc_flags) -c -o $@ $<

$(PETSC_TESTS): $(LARGE)/%: tests/optional/%.c $(LARGE)/smith_petsc.o $(OPTIONAL_OBJECTS) $(LARGE)/rkc.o
	@$(CC) $(LANGUAGE) $(WARNINGS) $(CFLAGS) $(OPTIONAL_FLAGS) $(petsc_flags) $(LDFLAGS) -o $@ $^ \
	    $$(pkg-config --libs petsc mpi-c) -lm

test-petsc: $(PETSC_TESTS)
	$(MPIRUN) -n 2 $(LARGE)/petsc
	$(MPIRUN) -n 3 $(LARGE)/petsc_trouble
	! $(MPIRUN) -n 3 $(LARGE)/petsc_trouble -desert -smith_failure_timeout 0.2 > $(LARGE)/deserted 2>&1
	grep 'so the job is aborted' $(LARGE)/deserted
	@$(call check_link_names,$(LARGE)/petsc,petsc)

# ---- Lint ----

large_stamps = $(patsubst %.c,$(BUILD)/tidy/%.ok,$(1))
NEED_KLU := runtime/optional/smith_klu.c
NEED_PETSC := runtime/optional/smith_petsc.c tests/optional/petsc.c tests/optional/petsc_trouble.c
LARGE_LINTED := $(LARGE_USERS) tests/optional/solvers.c runtime/optional/smith_lapack.c $(NEED_KLU)

lint: $(call large_stamps,$(LARGE_STEPPERS))
$(call large_stamps,$(LARGE_LINTED) $(NEED_PETSC)): $(LARGE_STEPPERS) $(LARGE)/rkc.c
$(call large_stamps,$(LARGE_LINTED)): LINT_FLAGS = $(OPTIONAL_FLAGS) -isystem $(KLU_INCLUDE)
$(call large_stamps,$(NEED_PETSC)): LINT_FLAGS = $(OPTIONAL_FLAGS) $(petsc_flags)

LARGE_UNLINTED := $(if $(wildcard $(KLU_INCLUDE)/klu.h),,$(NEED_KLU)) \
    $(if $(wildcard /usr/include/petsc),,$(NEED_PETSC))
ifneq ($(strip $(LARGE_UNLINTED)),)
$(call large_stamps,$(LARGE_UNLINTED)):
	@echo "  SKIP $(@:$(BUILD)/tidy/%.ok=%.c), for want of its library's headers"
endif

-include $(wildcard $(LARGE)/*.d)
