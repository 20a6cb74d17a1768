# make docs        rewrite the page and the figures that the tool makes
# make docs-fresh  fail if that page is stale; `make test` includes it

.PHONY: docs docs-fresh

$(BUILD)/angle-table.md: docs/angle-table.sh $(PROGRAM)
	@sh $< $(PROGRAM) > $@

docs: $(BUILD)/angle-table.md
	cp $< docs/angle-table.md
	$(PROGRAM) plot hermite:s=3,p=1 --window -5,4,-3.2,3.2 -o docs/figures/hermite.svg
	$(PROGRAM) plot bdf:1..4 --title 'Backward differentiation' -o docs/figures/bdf.svg

# The figures are not compared: another libm may move a point by a hundredth of a pixel.
docs-fresh: $(BUILD)/angle-table.md
	@cmp -s $< docs/angle-table.md || \
	    { echo "docs/angle-table.md is stale: run 'make docs'" >&2; exit 1; }

test: docs-fresh
