# make docs        rewrite the pages and the figures that the tool makes
# make docs-fresh  fail if one of those pages is stale; `make test` includes it

.PHONY: docs docs-timed docs-fresh

$(BUILD)/angle-table.md: docs/angle-table.sh $(PROGRAM)
	@sh $< $(PROGRAM) > $@

$(BUILD)/features.md: $(call objects,docs/features.c) $(LIBRARY_OBJECTS)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $(BUILD)/features $^ $(LIBRARIES)
	@$(BUILD)/features > $@

MADE_PAGES := $(BUILD)/angle-table.md $(BUILD)/features.md

docs: $(MADE_PAGES)
	cp $(MADE_PAGES) docs/
	$(PROGRAM) plot hermite:s=3,p=1 --window -5,4,-3.2,3.2 -o docs/figures/hermite.svg
	$(PROGRAM) plot bdf:1..4 --title 'Backward differentiation' -o docs/figures/bdf.svg

# It holds times, so it is drawn only on request, on a quiet machine.
docs-timed: $(PROGRAM)
	$(PROGRAM) compare tests/data/stiff/hires.ode hermite:s=3,p=1 \
	    hermite:1/30@1,13/55@1,25/46@1,49/61@1,1@1 --label paper --label designed \
	    --plot docs/figures/hires-work.svg

# The figures are not compared: another libm may move a point by a hundredth of a pixel.
docs-fresh: $(MADE_PAGES)
	@for page in $(notdir $^); do cmp -s $(BUILD)/$$page docs/$$page || \
	    { echo "docs/$$page is stale: run 'make docs'" >&2; exit 1; }; done

test: docs-fresh
