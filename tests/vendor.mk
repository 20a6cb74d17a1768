# Checks of vendoring that need other compilers and languages. Each installs what it lacks.
#   make test-languages   callers in C++ with CMake, Fortran and Python
#   make test-flint3      the same output with conda-forge's FLINT 3 and gcc; needs micromamba

LANGUAGE_CASES := language-cmake language-python
FLINT3 := $(BUILD)/flint3
.PHONY: test-languages language-tools $(LANGUAGE_CASES) test-flint3 flint3-tools

language-tools: | $(AFTER_DEPS)
	@sh gen/dependencies.sh install cmake g++ gfortran \
	    /usr/lib/python3/dist-packages/numpy=python3-numpy

$(LANGUAGE_CASES): language-%: $(PROGRAM) language-tools
	@echo "  LANGUAGE $*"
	@sh tests/vendor/languages.sh $(PROGRAM) $(BUILD)/languages $*

test-languages: $(LANGUAGE_CASES)

$(FLINT3)/tools/bin/gcc:
	micromamba create -y -q -p $(abspath $(FLINT3))/tools -c conda-forge 'libflint>=3' gcc

flint3-tools: $(FLINT3)/tools/bin/gcc

test-flint3: $(PROGRAM) flint3-tools
	@echo "  FLINT 3"
	+@sh tests/vendor/flint3.sh $(PROGRAM) $(FLINT3)

$(BUILD)/vendor/lint/decay.h: $(PROGRAM)
	@$(PROGRAM) emit radau:2 --model tests/vendor/decay.ode --batch -o $(@D) 2> /dev/null
	@$(PROGRAM) emit radau:2 --model tests/vendor/decay.ode --name cubic -o $(@D) 2> /dev/null

VENDOR_STAMPS := $(addprefix $(BUILD)/tidy/tests/vendor/,flat.ok budget.ok)
$(VENDOR_STAMPS): LINT_FLAGS = -I$(BUILD)/vendor/lint
$(VENDOR_STAMPS): $(BUILD)/vendor/lint/decay.h
