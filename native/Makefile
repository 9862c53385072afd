# The library and its tests, without Python. setup.py builds the extension from the same sources.
#
#   make                 build/libwayword.a
#   make test            the C tests
#   make test-sanitized  the same under ASan and UBSan
#   make test-aarch64    the same, cross-compiled and run under qemu

BUILD ?= build
CFLAGS ?= -O2 -g
AARCH64_CC ?= aarch64-linux-gnu-gcc
QEMU ?= qemu-aarch64-static

REQUIRED := -std=c11 -Wall -Wextra -Wconversion -Wshadow -pedantic -Iinclude
SOURCES := $(wildcard src/*.c)
HEADERS := $(wildcard include/*.h src/*.h)
TESTS := $(wildcard tests/*.c)
TEST_INPUTS := $(SOURCES) $(HEADERS) $(TESTS)
TEST_FLAGS := $(REQUIRED) -Werror -Isrc -pthread $(SOURCES) $(TESTS)
FIXTURE := tests/fixture.index

.PHONY: test test-sanitized test-aarch64 clean

$(BUILD)/libwayword.a: $(SOURCES:src/%.c=$(BUILD)/%.o)
	$(AR) rcs $@ $^

$(BUILD)/%.o: src/%.c $(HEADERS) | $(BUILD)
	$(CC) $(REQUIRED) $(CFLAGS) -c $< -o $@

$(BUILD)/tests: $(TEST_INPUTS) | $(BUILD)
	$(CC) $(CFLAGS) $(TEST_FLAGS) -o $@

$(BUILD)/tests-sanitized: $(TEST_INPUTS) | $(BUILD)
	$(CC) -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all $(TEST_FLAGS) -o $@

$(BUILD)/tests-aarch64: $(TEST_INPUTS) | $(BUILD)
	$(AARCH64_CC) -O2 -static $(TEST_FLAGS) -o $@

test: $(BUILD)/tests
	$< $(FIXTURE)

test-sanitized: $(BUILD)/tests-sanitized
	$< $(FIXTURE)

test-aarch64: $(BUILD)/tests-aarch64
	$(QEMU) $< $(FIXTURE)

$(BUILD):
	mkdir -p $@

clean:
	rm -rf $(BUILD)
