BENCHMARKS += bench-delay

$(BUILD)/bench/delay: $(call objects,tests/bench/delay.c) $(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $$(cat $(BUILD)/libraries)

bench-delay: $(BUILD)/bench/delay $(PROGRAM)
	$< $(PROGRAM)
