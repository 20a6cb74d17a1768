# Checks of vendoring that need other compilers and languages. Each installs what it lacks.

$(BUILD)/vendor/lint/decay.h: $(PROGRAM)
	@$(PROGRAM) emit radau:2 --model tests/vendor/decay.ode --batch -o $(@D) 2> /dev/null

$(BUILD)/tidy/tests/vendor/flat.ok: LINT_FLAGS = -I$(BUILD)/vendor/lint
$(BUILD)/tidy/tests/vendor/flat.ok: $(BUILD)/vendor/lint/decay.h
