# make install, make uninstall   under $(DESTDIR)$(PREFIX)
# make dist                      build/stepsmith-VERSION.tar.gz

PREFIX ?= /usr/local
VERSION := $(shell sed -n 's/.*STEPSMITH_VERSION "\(.*\)"/\1/p' gen/base/version.h)

.PHONY: install uninstall dist

# The functions of each precision have their own names, so one archive holds them all.
$(BUILD)/libsmith.a: $(wildcard runtime/*.[ch])
	@echo "  AR $@"
	@rm -rf $@ $(BUILD)/libsmith && mkdir -p $(BUILD)/libsmith
	@for type in DOUBLE FLOAT LONG QUAD; do \
	    $(CC) -DSMITH_$$type -E runtime/smith_real.h > /dev/null 2>&1 || continue; \
	    for source in $(RUNTIME_SOURCES); do \
	        $(CC) -std=c11 -fPIC $(CPPFLAGS) $(CFLAGS) -DSMITH_$$type -c $$source \
	            -o $(BUILD)/libsmith/$$(basename $$source .c)_$$type.o || exit 2; \
	    done; done
	@$(AR) rcs $@ $(BUILD)/libsmith/*.o

$(BUILD)/stepsmith.1: docs/manpage.sh $(PROGRAM)
	@sh $< $(PROGRAM) > $@

# Through the environment, a path may hold any character.
install uninstall: export STEPSMITH_PREFIX = $(PREFIX)
install uninstall: export STEPSMITH_ROOT = $(DESTDIR)$(PREFIX)

install: $(PROGRAM) $(BUILD)/libsmith.a $(BUILD)/stepsmith.1
	@sh gen/install.sh install $(BUILD) $(VERSION)

uninstall:
	@sh gen/install.sh uninstall

DIST := stepsmith-$(VERSION)
DIST_FILES := $(wildcard .ci .clang-format .clang-tidy .gitignore) LICENSE Makefile README.md \
    docs gen generated runtime templates tests

dist:
	@rm -rf $(BUILD)/$(DIST) && mkdir -p $(BUILD)/$(DIST)
	@cp -R $(DIST_FILES) $(BUILD)/$(DIST)
	@cd $(BUILD) && tar -czf $(DIST).tar.gz $(DIST) && rm -rf $(DIST)
	@echo "wrote $(BUILD)/$(DIST).tar.gz"
