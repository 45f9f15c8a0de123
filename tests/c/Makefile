# The core's tests, without Python:  make -C tests/c -j2
ROOT := ../..
OUT := $(ROOT)/build/c-tests
CFLAGS := -std=c11 -O1 -g -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion \
	-Werror -DCSG_CHECK_INVARIANTS -I$(ROOT)/include -I$(ROOT)/csg -pthread
ASAN := -fsanitize=address,undefined -fno-sanitize-recover=all
TSAN := -fsanitize=thread
CORE := $(patsubst $(ROOT)/csg/%.c,%,$(shell find $(ROOT)/csg -name '*.c'))
HEADERS := $(shell find $(ROOT)/csg $(ROOT)/include . -name '*.h')

# Every test_NAME.c runs under ASan and UBSan, but for those whose names end in "threads", which run
# under ThreadSanitizer. To run one:  make -C tests/c check-asan-NAME
TESTS := $(patsubst test_%.c,%,$(wildcard test_*.c))
THREADED := $(filter %threads,$(TESTS))

check: $(addprefix check-asan-,$(filter-out $(THREADED),$(TESTS))) $(THREADED:%=check-tsan-%)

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
