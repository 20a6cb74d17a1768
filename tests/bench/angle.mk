BENCHMARKS += bench-angle

$(BUILD)/bench/angle: $(call objects,tests/bench/angle.c) $(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

bench-angle: $(BUILD)/bench/angle $(PROGRAM)
	$< $(PROGRAM)
