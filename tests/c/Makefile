# The core's tests, without Python.
#
#   make -C tests/c -j2                  every test, under the sanitizers
#   make -C tests/c check-asan-NAME      only test_NAME.c
#   make -C tests/c -j2 check-clang      every test, built by clang with full optimization
#   make -C tests/c -j2 check-wine       every test for Windows, with the branches for MSVC
#   make -C tests/c -j2 check-qemu       every test for 64-bit ARM, with NEON
#   make -C tests/c -j2 check-mingw      compile and link for Windows with GCC; nothing is run
#   make -C tests/c -j2 check-macos      the same for macOS on ARM, with PyPI's ziglang
ROOT := ../..
OUT := $(ROOT)/build/c-tests
CFLAGS := -std=c11 -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wvla \
	-Werror -ffp-contract=off -DCSG_CHECK_INVARIANTS -I$(ROOT)/include -I$(ROOT)/csg
CORE := $(patsubst $(ROOT)/csg/%.c,%,$(shell find $(ROOT)/csg -name '*.c'))
TESTS := $(patsubst test_%.c,%,$(wildcard test_*.c))
THREADED := $(filter %threads,$(TESTS))

# Each build has a folder in $(OUT) and a compiler with its flags. It may also have warnings that are
# waived, another linker, a suffix for programs, and a launcher.
BUILDS := asan tsan clang wine qemu mingw macos
asan_CC := $(CC) -pthread -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
tsan_CC := $(CC) -pthread -O1 -g -fsanitize=thread
clang_CC := clang -pthread -O3
qemu_CC := aarch64-linux-gnu-gcc -pthread -O2
macos_CC := python3 -m ziglang cc --target=aarch64-macos -O1
macos_WAIVED := -Wno-enum-float-conversion # the core names its whole constants by enums
mingw_CC := x86_64-w64-mingw32-gcc -O1
# MinGW's own isnan() converts to float in a branch that is never taken.
mingw_WAIVED := -Wno-float-conversion
# See CSG_MSVC in csg/base/platform.h. clang does not find MinGW's libgcc, so GCC links.
wine_CC := clang --target=x86_64-w64-mingw32 -O2 -fms-extensions -DCSG_AS_MSVC
wine_WAIVED := -Wno-language-extension-token
wine_LINKER := x86_64-w64-mingw32-gcc
wine_SUFFIX := .exe
wine_LAUNCHER := WINEDEBUG=-all WINEDLLOVERRIDES="winedbg.exe=d" wine
qemu_LAUNCHER := qemu-aarch64 -L /usr/aarch64-linux-gnu
# ThreadSanitizer cannot start where addresses are randomized too widely.
tsan_LAUNCHER = $(shell setarch -R true 2>/dev/null && echo setarch -R)

# A test whose name ends in "threads" runs under ThreadSanitizer, and any other under ASan and UBSan.
check: $(addprefix check-asan-,$(filter-out $(THREADED),$(TESTS))) $(THREADED:%=check-tsan-%)

check-clang: $(TESTS:%=check-clang-%)
check-wine: $(TESTS:%=check-wine-%)
check-qemu: $(TESTS:%=check-qemu-%)

# A shared library links only if every function that the core calls exists on that system.
check-mingw: $(CORE:%=$(OUT)/mingw/%.o)
	$(mingw_CC) -shared $^ -o $(OUT)/mingw/csg.dll

check-macos: $(CORE:%=$(OUT)/macos/%.o)
	$(macos_CC) -shared $^ -o $(OUT)/macos/csg.dylib

define RULES_OF_BUILD
check-$(1)-%: $(OUT)/$(1)/test_%$($(1)_SUFFIX)
	$$($(1)_LAUNCHER) $$<

$(OUT)/$(1)/%_faults$($(1)_SUFFIX): LDFLAGS += -Wl,--wrap=calloc,--wrap=realloc

$(OUT)/$(1)/test_%$($(1)_SUFFIX): $(OUT)/$(1)/tests/test_%.o $(CORE:%=$(OUT)/$(1)/%.o)
	$(or $($(1)_LINKER),$($(1)_CC)) $$(LDFLAGS) $$^ -lm -o $$@

$(OUT)/$(1)/tests/%.o: %.c Makefile
	@mkdir -p $$(@D)
	$($(1)_CC) $$(CFLAGS) $($(1)_WAIVED) -MMD -MP -c $$< -o $$@

$(OUT)/$(1)/%.o: $(ROOT)/csg/%.c Makefile
	@mkdir -p $$(@D)
	$($(1)_CC) $$(CFLAGS) $($(1)_WAIVED) -MMD -MP -c $$< -o $$@
endef
$(foreach build,$(BUILDS),$(eval $(call RULES_OF_BUILD,$(build))))

# The headers that each object was made from, as its compiler listed them.
-include $(shell find $(OUT) -name '*.d' 2>/dev/null)

MAKEFLAGS += --no-builtin-rules
.PHONY: check check-clang check-wine check-qemu check-mingw check-macos
.SECONDARY:
