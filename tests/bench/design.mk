BENCHMARKS += bench-design

$(BUILD)/bench/design: $(call objects,tests/bench/design.c) $(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

bench-design: $(BUILD)/bench/design $(PROGRAM)
	$< $(PROGRAM)
