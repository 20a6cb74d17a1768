# make bench-realtime   instructions, stack and flash of a fixed step on an emulated Cortex-M4
# make bench-python     a call of NAME.py beside SciPy's solve_ivp

BENCHMARKS += bench-realtime bench-python
PYTHON ?= /usr/bin/python3

bench-realtime: $(PROGRAM) portable-tools
	@sh gen/dependencies.sh install /usr/lib/python3/dist-packages/unicorn=python3-unicorn
	@$(PYTHON) tests/vendor/realtime.py $(PROGRAM) $(BUILD)/realtime

bench-python: $(PROGRAM)
	@sh gen/dependencies.sh install /usr/lib/python3/dist-packages/scipy=python3-scipy
	@$(PYTHON) tests/vendor/against_scipy.py $(PROGRAM) $(BUILD)/python
