# The core's tests, without Python:  make -C tests/c -j2
ROOT := ../..
OUT := $(ROOT)/build/c-tests
CFLAGS := -std=c11 -O1 -g -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion \
	-Werror -DCSG_CHECK_INVARIANTS -I$(ROOT)/include -I$(ROOT)/csg -pthread
ASAN := -fsanitize=address,undefined -fno-sanitize-recover=all
TSAN := -fsanitize=thread
CORE := $(patsubst $(ROOT)/csg/%.c,%,$(shell find $(ROOT)/csg -name '*.c'))
HEADERS := $(shell find $(ROOT)/csg $(ROOT)/include . -name '*.h')

check: check-asan-faults check-asan-sandpile check-tsan-threads check-asan-growth check-asan-address

check-asan-%: $(OUT)/asan/test_%
	$<

# ThreadSanitizer cannot start where addresses are randomized too widely.
check-tsan-%: $(OUT)/tsan/test_%
	$(shell setarch -R true 2>/dev/null && echo setarch -R) $<

$(OUT)/asan/test_faults: LDFLAGS += -Wl,--wrap=calloc,--wrap=realloc

$(OUT)/asan/test_%: test_%.c $(CORE:%=$(OUT)/asan/%.o)
	$(CC) $(CFLAGS) $(ASAN) $(LDFLAGS) $^ -lm -o $@

$(OUT)/tsan/test_%: test_%.c $(CORE:%=$(OUT)/tsan/%.o)
	$(CC) $(CFLAGS) $(TSAN) $^ -lm -o $@

$(OUT)/asan/%.o: $(ROOT)/csg/%.c $(HEADERS)
	@mkdir -p $(@D) && $(CC) $(CFLAGS) $(ASAN) -c $< -o $@

$(OUT)/tsan/%.o: $(ROOT)/csg/%.c $(HEADERS)
	@mkdir -p $(@D) && $(CC) $(CFLAGS) $(TSAN) -c $< -o $@

.PHONY: check
.SECONDARY:
