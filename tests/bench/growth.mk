# make bench-growth  how the time and memory of emit and the compiler grow with a model
BENCHMARKS += bench-growth

bench-growth: $(PROGRAM)
	@sh gen/dependencies.sh install /usr/bin/time=time
	@CC='$(CC)' sh tests/bench/growth.sh $(PROGRAM) $(BUILD)/bench/growth
