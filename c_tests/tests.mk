# The demo and the tests. Included by the Makefile.

comma := ,
# Without -fno-builtin the compiler answers calls to hypot itself.
TEST_CFLAGS = -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -Werror -fno-builtin -frounding-math -ffp-contract=off $(or $(CFLAGS),-O2)
TESTS := $(OUT)/tests
LIBRARY := $(abspath $(OUT))/$(SONAME)
# $(call objects,PATTERN...)
objects = $(patsubst c_tests/%.c,$(WORK)/objects/%.o,$(wildcard $(addprefix c_tests/,$(1))))
SUPPORT := $(call objects,base/*.c oracle/*.c cases/*.c calls/*.c)
METHODS := $(call objects,paper/methods.c paper/freebsd.c)

$(WORK)/objects/%.o: c_tests/%.c $(wildcard c_tests/*/*.h)
	$(call need,$(CC),install a C compiler)
	$(if $(filter x86-64 AArch64,$(row)),,$(error The tests and the demo need x86-64 or AArch64 with glibc. From there, make test-on-$(row) tests this target))
	@mkdir -p $(@D)
	$(quiet)$(CC) $(CPPFLAGS) $(TEST_CFLAGS) -c -o $@ $<

CHECKS := $(patsubst c_tests/checks/%.c,$(TESTS)/%,$(wildcard c_tests/checks/*.c))
$(CHECKS): $(TESTS)/%: $(WORK)/objects/checks/%.o
$(TESTS)/demo: $(call objects,demo/demo.c)
$(TESTS)/variants: $(call objects,paper/variants.c) $(METHODS)
$(TESTS)/reproduce: $(call objects,paper/reproduce.c paper/experiment.c paper/figure.c) $(METHODS)
$(TESTS)/write_cases: $(call objects,targets/write_cases.c) $(METHODS)

$(CHECKS) $(addprefix $(TESTS)/,demo variants reproduce write_cases): $(SUPPORT)
	$(call step,linking $@)
	$(quiet)$(CC) $(TEST_CFLAGS) $(LDFLAGS) -o $(WORK)/$(@F) $^ $(TEST_LIBS) -pthread -ldl -lm
	$(call link_into_work,tests/$(@F))

.PHONY: demo paper baseline avx2 check test test-crate test-avx512 test-bochs test-rust test-c test-use test-toolchains test-programs test-packaging test-packages
.PHONY: test-python test-wheel test-16-bit test-paths path-limits test-targets host-cost lint-target
.PHONY: test-firmware firmware-cost test-proof test-exhaustive test-mutants test-mpfr test-cpus test-aarch64 test-aarch64-mpfr test-sve harness need-mpfr lint

demo: all $(TESTS)/demo ## Run an ordinary program with and without the preload
	$(quiet)sh c_tests/demo/demo.sh $(TESTS)/demo "$(LIBRARY)"

SAMPLES ?= 2e6
ROW_SAMPLES ?= $(SAMPLES)
SEED ?= 1
paper: all $(TESTS)/reproduce ## Reproduce the paper's tables and figure; takes SAMPLES, ROW_SAMPLES and SEED
	$(call link_into_work,paper.svg)
	@$(TESTS)/reproduce "$(LIBRARY)" "$(SAMPLES)" "$(ROW_SAMPLES)" "$(SEED)" $(OUT)/paper.svg

# Libraries that keep to the paths for lesser CPUs: without FMA, and without AVX-512.
BASELINE := $(abspath $(BUILD))/baseline/$(SONAME)
AVX2 := $(abspath $(BUILD))/avx2/$(SONAME)
baseline avx2:
	@$(MAKE) --no-print-directory limit=$@ all

# Compiling takes most of the time, so that part runs two jobs unless the user has chosen a number.
test: ## Run the tests that need only Rust, cc and make
	+@$(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,--jobs=2) test-rust all baseline avx2
	+@$(MAKE) --no-print-directory test-c test-use

check: test ## The same, under GNU's name

cargo_test = $(alone) $(CARGO) test --locked --package hypot --features num-complex

# The examples in the documentation run unoptimised, which spares a whole build.
test-rust:
	$(need_cargo)
	$(cargo_test) --lib
	$(cargo_test) --doc --profile dev
	@sh c_tests/layers.sh

# $(call dispatch,LIMIT,LIBRARY)
dispatch = $(if $(filter x86_64-%,$(target)),$(EMULATOR) $(TESTS)/dispatch $(1) "$(2)")
HARNESS := $(addprefix $(TESTS)/,check variants arrays norms matrices sums units layouts dispatch)

test-c: all baseline avx2 $(HARNESS) $(TESTS)/reproduce $(TESTS)/coverage
	nm -D --defined-only "$(LIBRARY)" | cut -d' ' -f3 | $(TESTS)/coverage
	$(call dispatch,none,$(LIBRARY))
	$(call dispatch,avx2,$(AVX2))
	$(call dispatch,baseline,$(BASELINE))
	$(TESTS)/check --effort 200 --random 1e6 "$(LIBRARY)"
	$(TESTS)/check --effort 100 --seed 2 "$(BASELINE)"
	$(TESTS)/variants 100 "$(LIBRARY)"
	$(TESTS)/variants 20 "$(BASELINE)"
	$(TESTS)/arrays 30 "$(LIBRARY)"
	$(TESTS)/arrays 10 "$(AVX2)"
	$(TESTS)/arrays 4 "$(BASELINE)"
	for library in "$(LIBRARY)" "$(AVX2)"; do $(TESTS)/norms 8 "$$library" && $(TESTS)/layouts 20 "$$library" || exit; done
	$(TESTS)/norms 2 "$(BASELINE)"
	$(TESTS)/layouts 2 "$(BASELINE)"
	$(TESTS)/sums 1 "$(LIBRARY)"
	$(TESTS)/matrices 1 "$(LIBRARY)"
	for library in "$(AVX2)" "$(BASELINE)"; do $(TESTS)/sums 1 "$$library" && $(TESTS)/matrices 1 "$$library" --quick || exit; done
	for library in "$(LIBRARY)" "$(AVX2)"; do $(TESTS)/units 1 "$$library" || exit; done
	$(TESTS)/units 1 "$(BASELINE)" --quick
	$(TESTS)/reproduce "$(LIBRARY)" 4e6 4e5 1

use_tests = BUILD="$(abspath $(BUILD))" CC="$(CC)" CXX="$(CXX)" CARGO="$(CARGO)" MAKE="$(MAKE)" sh c_tests/$(1).sh

test-use: all
	+@$(call use_tests,use/linking)
	+@$(call use_tests,use/installing)

# The limits follow the compiler, so `make test` leaves them out.
test-paths: all avx2 $(TESTS)/paths ## Count the instructions that each kind of data takes on x86-64
	$(TESTS)/paths none "$(LIBRARY)"
	$(TESTS)/paths avx2 "$(AVX2)"

$(WORK)/objects/checks/paths.o: c_tests/checks/path_limits.inc

# The file is replaced only once every count has been made.
path-limits: all avx2 $(TESTS)/paths ## Regenerate the limits of test-paths; those of AVX-512 need a CPU with it
	$(TESTS)/paths count "$(LIBRARY)" "$(AVX2)" >$(WORK)/path_limits.inc
	cp $(WORK)/path_limits.inc c_tests/checks/path_limits.inc

test-crate: all $(HARNESS) ## Use the crate and cargo's C libraries, on other targets too
	+@$(call use_tests,use/crate)

# On a CPU that has it, test-c has run all of this and more.
test-avx512: all $(HARNESS) ## Run the AVX-512 code: natively, or else under Bochs
	+if grep -qw avx512f /proc/cpuinfo; then \
	    export EXPECTED_SKIPS='^$$'; $(call dispatch,none,$(LIBRARY)) && $(TESTS)/arrays 1 "$(LIBRARY)"; \
	else $(MAKE) --no-print-directory test-bochs; fi

test-bochs: all $(HARNESS)
	+@$(call use_tests,use/bochs)

test-toolchains: all ## Link from C++, with musl, and with a current gcc and clang
	+@$(call use_tests,use/toolchains)

test-programs: all ## Preload over C++, Fortran, interpreters and vectorised loops
	+@$(call use_tests,use/programs)

test-packaging: all ## Install from a tarball and a clone; use pkg-config, CMake and cargo
	+@$(call use_tests,use/packaging)

test-python: all ## Build the Python package, and test it as installed under NumPy 1.24 and 2.4
	+@$(call use_tests,use/python)

test-wheel: all wheel ## Test the wheels on Python 3.9 and 3.15, under QEMU, and with PyTorch and JAX; install with pip
	+@$(call use_tests,use/wheel)

$(WORK)/records/checksum: $(TESTS)/write_cases $(OUT)/libhypot.so
	mkdir -p $(@D) && cd $(@D) && ../write_cases "$(LIBRARY)" >checksum

# $(call rows,PREFIX,KIND...): a goal for each of those rows of packaging/targets.txt.
rows = $(addprefix $(1),$(shell $(targets) list name $(2)))
.PHONY: $(foreach goal,library-for- test-on- cost-on-,$(call rows,$(goal)))
of_row = $(shell $(targets) get $* $(1))

# Two goals may need a library at once.
$(call rows,library-for-): library-for-%: all $(WORK)/records/checksum
	$(if $(filter-out cargo,$(call of_row,kind)),@$(MAKE) --no-print-directory --silent all \
	    TARGET=$(call of_row,target) CPU=$(filter-out -,$(firstword $(subst $(comma), ,$(call of_row,cpu)))))

$(call rows,test-on-): test-on-%: library-for-%
	+@ROW=$* $(call use_tests,$(if $(filter bare,$(call of_row,kind)),firmware/test,targets/$(call of_row,kind)))

# Its stack is measured for each instruction set.
test-on-x86-64: baseline avx2

cost_folder = $(if $(filter bare,$(call of_row,kind)),firmware,targets)
$(call rows,cost-on-): cost-on-%: library-for-%
	@mkdir -p $(WORK)/cost
	+@ROW=$* $(call use_tests,$(cost_folder)/cost) >$(WORK)/cost/$*
	+@ROW=$* $(call use_tests,$(cost_folder)/vector_cost) >$(WORK)/cost/$*.vectors

test-targets: $(call rows,test-on-) ## Run the harness on every target; test-on-NAME takes one row of packaging/targets.txt

test-packages: $(call rows,library-for-) ## Pack every target, and use a host's package and a microcontroller's without Rust
	+@$(call use_tests,use/packages)

test-firmware: $(call rows,test-on-,bare) ## The same, on the emulated microcontrollers alone

firmware-cost: $(call rows,cost-on-,bare) ## Measure instructions, flash and stack on them
	@echo '| Core | Function | Instructions | Weighted | Worst seen | Flash | Stack | Misrounded |'
	@echo '|---|---|--:|--:|--:|--:|--:|--:|'
	@cat $(^:cost-on-%=$(WORK)/cost/%)
	@echo
	@echo '| Core | Function | Length | Instructions | Formula | Ratio | Worst seen | Stack | Flash |'
	@echo '|---|---|--:|--:|--:|--:|--:|--:|--:|'
	@cat $(^:cost-on-%=$(WORK)/cost/%.vectors)

host-cost: $(call rows,cost-on-,linux) ## Count the instructions of calls and matrices on each Linux host
	@echo '| Host | `hypot` | libm | Ratio | `hypotf` | libm | Ratio |'
	@echo '|---|--:|--:|--:|--:|--:|--:|'
	@cat $(^:cost-on-%=$(WORK)/cost/%)
	@echo
	@echo '| Host | Over the plain loop | 3 | 5 | 12 | 50 | 100 | 600 |'
	@echo '|---|---|--:|--:|--:|--:|--:|--:|'
	@cat $(^:cost-on-%=$(WORK)/cost/%.vectors)

test-proof: ## Make the proof from the kernels, and check it
	$(call need,gappa,install the package gappa)
	$(cargo_test) --lib -- --ignored proof::

test-exhaustive: ## Try every input of the integer root estimate
	$(cargo_test) --lib -- --ignored every_32_bit

test-16-bit: all $(TESTS)/layouts ## Try every pair of binary16 and of bfloat16
	$(TESTS)/layouts all "$(LIBRARY)"

SINCE ?= HEAD
test-mutants: $(HARNESS) $(TESTS)/paths ## Check that the tests catch faults in the lines changed since SINCE=COMMIT; takes MUTANTS=REGEX
	$(call need,cargo-mutants,run cargo install --locked cargo-mutants)
	$(call need,gappa,install the package gappa)
	@SINCE='$(SINCE)' MUTANTS='$(MUTANTS)' $(call use_tests,mutants/run)

# MPFR is the prefix of a copy for another architecture.
mpfr_libdir = $(MPFR)/lib/$(shell $(CC) -dumpmachine)
mpfr_includes = $(if $(MPFR),-idirafter $(MPFR)/include -idirafter $(MPFR)/include/$(shell $(CC) -dumpmachine))
$(TESTS)/mpfr: TEST_LIBS = $(if $(MPFR),$(mpfr_libdir)/libmpfr.a $(mpfr_libdir)/libgmp.a,-lmpfr -lgmp)
$(WORK)/objects/checks/mpfr.o: TEST_CFLAGS += $(mpfr_includes)
$(WORK)/objects/checks/mpfr.o: | need-mpfr
need-mpfr:
	@echo '#include <mpfr.h>' | $(CC) $(mpfr_includes) -E - >/dev/null 2>&1 || \
	    { echo "MPFR is missing: install libmpfr-dev. For AArch64, source .ci/packages.sh" >&2; exit 1; }

test-mpfr: all $(TESTS)/mpfr ## Check the library and the oracle against MPFR
	$(EMULATOR) $(TESTS)/mpfr $(if $(EMULATOR),4,20) "$(LIBRARY)"

# The harness at a size for an emulator.
harness: all $(HARNESS)
	$(call dispatch,none,$(LIBRARY))
	$(EMULATOR) $(TESTS)/check --effort 4 --random 1e4 "$(LIBRARY)"
	$(EMULATOR) $(TESTS)/variants 4 "$(LIBRARY)"
	$(EMULATOR) $(TESTS)/arrays 2 "$(LIBRARY)" --quick
	$(EMULATOR) $(TESTS)/norms 1 "$(LIBRARY)"
	$(EMULATOR) $(TESTS)/layouts 1 "$(LIBRARY)"
	$(EMULATOR) $(TESTS)/sums 1 "$(LIBRARY)" --quick
	$(EMULATOR) $(TESTS)/matrices 1 "$(LIBRARY)" --quick
	$(EMULATOR) $(TESTS)/units 1 "$(LIBRARY)" --quick

test-cpus: export EXPECTED_SKIPS = ^_ZGV[cde].*this CPU lacks
test-cpus: all $(HARNESS) ## Run on emulated x86-64 CPUs that lack FMA, AVX2 or AVX-512
	$(call need,qemu-x86_64,install the package qemu-user)
	for cpu in qemu64,-sse3,-cx16,-lahf-lm max,-fma,-avx2 max,-avx2 max,-xsave; do \
	    $(MAKE) --no-print-directory harness EMULATOR="qemu-x86_64 -cpu $$cpu" || exit; \
	done

test-sve: all $(TESTS)/sve
	$(EMULATOR) $(TESTS)/sve "$(LIBRARY)"

on_aarch64 = $(MAKE) --no-print-directory TARGET=aarch64-unknown-linux-gnu CC=aarch64-linux-gnu-gcc EMULATOR='qemu-aarch64 -cpu max,pauth=off'

test-aarch64 test-aarch64-mpfr: export QEMU_LD_PREFIX ?= /usr/aarch64-linux-gnu
test-aarch64: export EXPECTED_SKIPS = ^traps enabled
test-aarch64: library-for-AArch64 ## Run the harness and real use on an emulated AArch64
	$(call need,qemu-aarch64,install the package qemu-user)
	+$(on_aarch64) harness test-sve
	+@$(call use_tests,use/aarch64)

test-aarch64-mpfr: test-aarch64 ## The same, and then check it against MPFR
	+$(on_aarch64) test-mpfr MPFR="$(AARCH64_MPFR)"

# Clippy for TARGET and CPU. As a build it shares the library's `core`, which is slow to make. Nothing runs its code, so it is not optimised.
lint-target:
	RUSTC_WORKSPACE_WRAPPER=clippy-driver $(call cargo_rustc,hypot) --config profile.release.package.hypot.opt-level=0 -- -D warnings

# rustfmt gets the files by name, since it does not follow a `mod` inside `cfg_select!`.
lint: ## Run the formatters' checks and the linters
	$(call need,shellcheck,install the package shellcheck)
	$(call need,flake8,install the package flake8)
	$(call need,mandoc,install the package mandoc)
	@mkdir -p $(WORK)/lint
	rustfmt --check --edition 2024 build.rs $$(find src c_tests benches packaging python/src -name '*.rs')
	$(alone) $(CARGO) clippy --locked --package hypot -- -D warnings
	$(alone) $(CARGO) clippy --locked --package hypot --all-targets --all-features -- -D warnings
	$(alone) RUSTFLAGS='--cfg miri' $(CARGO) clippy --locked --target-dir $(WORK)/lint --package hypot --all-features -- -D warnings
	$(alone) $(CARGO) clippy --locked --package hypot-c-libraries --no-default-features --release -- -D warnings
	$(call cargo_apart,clippy,benches) --all-targets -- -D warnings
	$(call cargo_apart,clippy,packaging/header) -- -D warnings
	$(call cargo_apart,clippy,python) -- -D warnings
	$(generate_header)
	@diff include/hypot.h target/hypot.h || { echo 'include/hypot.h is stale: run `make header`' >&2; exit 1; }
	$(alone) rustc --edition 2024 --crate-type lib --crate-name hypot --emit metadata -A unexpected_cfgs --out-dir $(WORK)/lint src/lib.rs
	for file in $(filter-out %/with_rayon.rs,$(wildcard c_tests/use/*.rs)); do \
	    $(alone) clippy-driver --edition 2024 --emit metadata --out-dir $(WORK)/lint -D warnings $$file \
	        $$(grep -q no_std $$file && echo --crate-type lib) \
	        --extern hypot=$(WORK)/lint/libhypot.rmeta || exit; \
	done
	{ echo 'use std::arch::x86_64 as arch; mod cpuid {'; cat src/hw/x86/cpuid.rs c_tests/mutants/limit.rs; echo '}'; } | \
	    $(alone) clippy-driver --edition 2024 --crate-type lib --emit metadata --out-dir $(WORK)/lint -D warnings -A dead_code -
	$(alone) RUSTDOCFLAGS='-D warnings' $(CARGO) doc --locked --no-deps
	shellcheck --external-sources .ci/* $$(find c_tests packaging -name '*.sh')
	flake8 benches c_tests python
	mandoc -T lint -W warning docs/libhypot.3
