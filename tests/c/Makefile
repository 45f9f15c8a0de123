# The core's tests, without Python.
#
#   make -C tests/c -j2                  every test, under the sanitizers
#   make -C tests/c check-asan-NAME      only test_NAME.c
#   make -C tests/c -j2 check-clang      every test, built by clang with full optimization
#   make -C tests/c -j2 check-mingw      compile and link for Windows; nothing is run
ROOT := ../..
OUT := $(ROOT)/build/c-tests
CFLAGS := -std=c11 -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wvla \
	-Werror -ffp-contract=off -DCSG_CHECK_INVARIANTS -I$(ROOT)/include -I$(ROOT)/csg -pthread
CORE := $(patsubst $(ROOT)/csg/%.c,%,$(shell find $(ROOT)/csg -name '*.c'))
TESTS := $(patsubst test_%.c,%,$(wildcard test_*.c))
THREADED := $(filter %threads,$(TESTS))

# Each build has a folder in $(OUT), a compiler with its flags, and perhaps a launcher.
BUILDS := asan tsan clang mingw
asan_CC := $(CC) -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
tsan_CC := $(CC) -O1 -g -fsanitize=thread
clang_CC := clang -O3
# MinGW's own isnan() converts to float in a branch that is never taken.
mingw_CC := x86_64-w64-mingw32-gcc -O2 -Wno-float-conversion
# ThreadSanitizer cannot start where addresses are randomized too widely.
tsan_LAUNCHER = $(shell setarch -R true 2>/dev/null && echo setarch -R)

# A test whose name ends in "threads" runs under ThreadSanitizer, and any other under ASan and UBSan.
check: $(addprefix check-asan-,$(filter-out $(THREADED),$(TESTS))) $(THREADED:%=check-tsan-%)

check-clang: $(TESTS:%=check-clang-%)

# A DLL links only if every function that the core calls exists on Windows.
check-mingw: $(CORE:%=$(OUT)/mingw/%.o)
	$(mingw_CC) -shared $^ -o $(OUT)/mingw/csg.dll

$(BUILDS:%=$(OUT)/%/test_faults): LDFLAGS += -Wl,--wrap=calloc,--wrap=realloc

define RULES_OF_BUILD
check-$(1)-%: $(OUT)/$(1)/test_%
	$$($(1)_LAUNCHER) $$<

$(OUT)/$(1)/test_%: $(OUT)/$(1)/tests/test_%.o $(CORE:%=$(OUT)/$(1)/%.o)
	$($(1)_CC) $$(CFLAGS) $$(LDFLAGS) $$^ -lm -o $$@

$(OUT)/$(1)/tests/%.o: %.c Makefile
	@mkdir -p $$(@D)
	$($(1)_CC) $$(CFLAGS) -MMD -MP -c $$< -o $$@

$(OUT)/$(1)/%.o: $(ROOT)/csg/%.c Makefile
	@mkdir -p $$(@D)
	$($(1)_CC) $$(CFLAGS) -MMD -MP -c $$< -o $$@
endef
$(foreach build,$(BUILDS),$(eval $(call RULES_OF_BUILD,$(build))))

# The headers that each object was made from, as its compiler listed them.
-include $(shell find $(OUT) -name '*.d' 2>/dev/null)

MAKEFLAGS += --no-builtin-rules
.PHONY: check check-clang check-mingw
.SECONDARY:
