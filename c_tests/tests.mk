# The demo and the tests. Included by the Makefile.

CFLAGS ?= -O2
# Without -fno-builtin the compiler answers calls to hypot itself.
TEST_CFLAGS = -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -Werror -fno-builtin -frounding-math -ffp-contract=off $(CFLAGS)
TESTS := $(OUT)/tests
LIBRARY := $(abspath $(OUT))/$(SONAME)
SUPPORT := $(patsubst c_tests/%.c,$(TESTS)/%.o,$(wildcard c_tests/support/*.c))
.PRECIOUS: $(TESTS)/%.o

$(TESTS)/%.o: c_tests/%.c $(wildcard c_tests/*/*.h)
	$(call need,$(CC),install a C compiler)
	@mkdir -p $(@D)
	$(CC) $(TEST_CFLAGS) -c -o $@ $<

link_test = $(CC) $(TEST_CFLAGS) -o $@ $^ $(TEST_LIBS) -pthread -ldl -lm

$(TESTS)/%: $(TESTS)/%.o $(SUPPORT)
	$(link_test)

$(TESTS)/reproduce: $(patsubst c_tests/%.c,$(TESTS)/%.o,$(wildcard c_tests/paper/*.c)) $(SUPPORT)
	$(link_test)

.PHONY: demo paper test test-rust test-c test-use test-proof test-exhaustive test-mpfr test-cpus test-toolchains lint baseline avx2

demo: all $(TESTS)/demo ## Run an ordinary program with and without the preload
	@$(TESTS)/demo "system libm" >$(TESTS)/demo.plain
	@LD_PRELOAD=$(SONAME) LD_LIBRARY_PATH="$(abspath $(OUT))" $(TESTS)/demo "libhypot preloaded" >$(TESTS)/demo.preloaded
	@echo; cut -c33- $(TESTS)/demo.preloaded | paste -d '' $(TESTS)/demo.plain -

SAMPLES ?= 2e6
ROW_SAMPLES ?= $(SAMPLES)
SEED ?= 1
paper: all $(TESTS)/reproduce ## Reproduce the paper's tables and figure; takes SAMPLES, ROW_SAMPLES and SEED
	@$(TESTS)/reproduce "$(LIBRARY)" "$(SAMPLES)" "$(ROW_SAMPLES)" "$(SEED)" $(OUT)/paper.svg

# Libraries that keep to the paths for lesser CPUs: without FMA, and without AVX-512.
BASELINE := $(abspath $(BUILD))/baseline/$(SONAME)
AVX2 := $(abspath $(BUILD))/avx2/$(SONAME)
baseline avx2:
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/$@ EXTRA_RUSTC_FLAGS='--cfg hypot_limit=\"$@\"' all

test: test-rust test-c test-use ## Run the tests that need only Rust, cc and make

test-rust:
	$(need_cargo)
	$(CARGO) test --locked --features header

test-c: all baseline avx2 $(TESTS)/check $(TESTS)/variants $(TESTS)/arrays $(TESTS)/reproduce
	$(TESTS)/check --effort 200 --random 1e6 "$(LIBRARY)"
	$(TESTS)/check --effort 100 --seed 2 "$(BASELINE)"
	$(TESTS)/variants 100 "$(LIBRARY)"
	$(TESTS)/variants 20 "$(BASELINE)"
	$(TESTS)/arrays 30 "$(LIBRARY)"
	$(TESTS)/arrays 10 "$(AVX2)"
	$(TESTS)/arrays 4 "$(BASELINE)"
	$(TESTS)/reproduce "$(LIBRARY)" 4e6 4e5 1

use_tests = BUILD="$(abspath $(BUILD))" CC="$(CC)" CXX="$(CXX)" CARGO="$(CARGO)" MAKE="$(MAKE)" sh c_tests/use/$(1).sh

test-use: all
	+@$(call use_tests,linking)

test-toolchains: all ## Link from C++, with musl, by pkg-config and by cargo
	+@$(call use_tests,toolchains)

test-proof: ## Prove the error bounds with Gappa
	$(call need,gappa,install the package gappa)
	$(CARGO) test --locked --features header --lib -- --ignored gappa

test-exhaustive: ## Try every input of the integer root estimate
	$(CARGO) test --locked --features header --lib -- --ignored every_32_bit

$(TESTS)/mpfr: TEST_LIBS := -lmpfr -lgmp
test-mpfr: all ## Check the library and the oracle against MPFR
	@echo '#include <mpfr.h>' | $(CC) -E - >/dev/null 2>&1 || { echo "MPFR is missing: install libmpfr-dev" >&2; exit 1; }
	@$(MAKE) --no-print-directory $(TESTS)/mpfr
	$(TESTS)/mpfr 20 "$(LIBRARY)"

test-cpus: all $(TESTS)/check $(TESTS)/variants ## Run on emulated x86-64 CPUs that lack FMA or AVX2
	$(call need,qemu-x86_64,install the package qemu-user)
	for cpu in Nehalem max,-fma,-avx2 max,-avx2 max,-xsave; do \
	    echo "CPU $$cpu"; qemu-x86_64 -cpu $$cpu $(TESTS)/check --effort 4 --random 1e4 "$(LIBRARY)" && \
	    qemu-x86_64 -cpu $$cpu $(TESTS)/variants 4 "$(LIBRARY)" || exit; \
	done

lint: ## Run rustfmt, clippy and shellcheck
	$(call need,shellcheck,install the package shellcheck)
	$(CARGO) fmt --check
	rustfmt --check --edition 2024 c_tests/use/*.rs
	$(CARGO) clippy --locked -- -D warnings
	$(CARGO) clippy --locked --features capi -- -D warnings --cfg hypot_standalone -C panic=abort
	$(CARGO) clippy --locked --all-targets --all-features -- -D warnings
	rustc --edition 2024 --crate-type lib --crate-name hypot --emit metadata -A unexpected_cfgs --out-dir $(BUILD)/lint src/lib.rs
	for file in c_tests/use/*.rs; do \
	    clippy-driver --edition 2024 --emit metadata --out-dir $(BUILD)/lint -D warnings $$file \
	        --extern hypot=$(BUILD)/lint/libhypot.rmeta || exit; \
	done
	RUSTDOCFLAGS='-D warnings' $(CARGO) doc --locked --no-deps
	shellcheck --external-sources --source-path SCRIPTDIR .ci/run $$(find c_tests packaging -name '*.sh')
