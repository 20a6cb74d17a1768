BENCHMARKS += bench-layer

LAYER_STEPPERS := $(BUILD)/bench/layer-steppers

$(LAYER_STEPPERS)/taylor.c: $(PROGRAM)
	@$(PROGRAM) emit taylor:3,degree=1 --name taylor -o $(@D)

$(LAYER_STEPPERS)/exponential.c: $(PROGRAM)
	@$(PROGRAM) emit exponential:1 --name exponential -o $(@D)

LAYER_SOURCES := tests/bench/layer_array.c $(LAYER_STEPPERS)/taylor.c $(LAYER_STEPPERS)/exponential.c

# The plain step is compiled as the steppers are.
$(BUILD)/bench/layer_array: $(LAYER_SOURCES) tests/bench/timing.h
	@$(CC) -O2 -fno-math-errno -march=native $(STEPSMITH_CFLAGS) -Iruntime -o $@ $(LAYER_SOURCES) -lm

$(BUILD)/bench/layer_table: $(call objects,tests/bench/layer_table.c) $(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

bench-layer: $(BUILD)/bench/layer_array $(BUILD)/bench/layer_table $(PROGRAM)
	$(BUILD)/bench/layer_array
	$(BUILD)/bench/layer_table $(PROGRAM) $(BUILD)/bench/layer_table.csv
