BENCHMARKS += bench-delay

$(BUILD)/bench/delay: $(call objects,tests/bench/delay.c) $(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

bench-delay: $(BUILD)/bench/delay $(PROGRAM)
	$< $(PROGRAM)
