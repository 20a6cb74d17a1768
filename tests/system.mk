# Checks that need more of the machine than `make test` does. Each installs what it lacks.
#   make test-portable   emitted code under other compilers, from C++, and for a Cortex-M4
#   make test-frozen     the steppers, programs and files of release 0.1.0
#   make test-install    the tarball, installed and used with its source deleted
#   make test-manual     the commands and the C that the manual shows

PORTABLE_TOOLS := clang tcc g++ arm-none-eabi-gcc=gcc-arm-none-eabi \
    /usr/lib/arm-none-eabi/newlib/libm.a=libnewlib-arm-none-eabi
PORTABLE_CASES := $(addprefix portable-,together x87 $(shell seq $$(grep -vc '^\#' tests/portable/cases.txt)))

.PHONY: test-portable test-install test-manual portable-tools $(PORTABLE_CASES)

portable-tools: | $(AFTER_DEPS)
	@sh gen/dependencies.sh install $(PORTABLE_TOOLS)

$(PORTABLE_CASES): portable-%: $(PROGRAM) portable-tools
	@echo "  PORTABLE $*"
	@sh tests/portable/run.sh $(PROGRAM) $(BUILD)/portable $*

test-portable: $(PORTABLE_CASES)

FROZEN_CASES := $(addprefix frozen-,files $(notdir $(wildcard tests/frozen/steppers/*)))
.PHONY: test-frozen $(FROZEN_CASES)

$(FROZEN_CASES): frozen-%: $(PROGRAM) $(BUILD)/libsmith.a
	@echo "  FROZEN $*"
	@STEPSMITH_CACHE='$(TEST_CACHE)' sh tests/frozen/run.sh $(BUILD) $*

test-frozen: $(FROZEN_CASES)

test-install: dist manual-tools
	@sh gen/dependencies.sh install pkg-config
	@sh tests/install.sh $(BUILD)/$(DIST).tar.gz

$(BUILD)/portable/lint/rober.h: $(PROGRAM)
	@for model in hires rober; do \
	    $(PROGRAM) emit radau:2 --model tests/data/stiff/$$model.ode -o $(@D) 2> /dev/null; done

$(BUILD)/tidy/tests/portable/two_steppers.ok: LINT_FLAGS = -I$(BUILD)/portable/lint
$(BUILD)/tidy/tests/portable/two_steppers.ok: $(BUILD)/portable/lint/rober.h

MANUAL_PAGES := $(addprefix manual-,README.md $(wildcard docs/*.md))
.PHONY: manual-tools $(MANUAL_PAGES)

MANUAL_TOOLS := gfortran pdflatex=texlive-latex-base rsvg-convert=librsvg2-bin

manual-tools: | $(AFTER_DEPS)
	@sh gen/dependencies.sh install $(MANUAL_TOOLS)

$(MANUAL_PAGES): manual-%: $(PROGRAM) manual-tools
	@echo "  MANUAL $*"
	@STEPSMITH_CACHE='$(TEST_CACHE)' bash tests/manual.sh $(PROGRAM) $(BUILD)/manual $*

test-manual: $(MANUAL_PAGES)

# The benchmarks' peers, whose headers `make lint` needs.
.PHONY: lint-packages
lint-packages:
	@sh gen/dependencies.sh install pkg-config /usr/include/gsl/gsl_odeiv2.h=libgsl-dev \
	    /usr/include/cvode/cvode.h=libsundials-dev
