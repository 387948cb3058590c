# The benchmarks. Included by the Makefile.

.PHONY: bench ratios ratios-python ratios-wasm time-wasm

BUILT_PEERS := $(abspath $(WORK))/peers
peer_flags := -falign-functions=64 -Wall -Wextra -Werror -fPIC
# A peer is compiled for each width of register, and is set beside our code of the same width.
width.256 := -mavx2 -mfma
width.512 := -mavx512f -mavx512dq -mavx512vl -mfma -mprefer-vector-width=512

$(BUILT_PEERS)/callers.so: benches/callers.c
	@mkdir -p $(@D)
	$(CC) -O2 $(width.256) -falign-loops=64 $(peer_flags) -shared -o $@ $<

$(BUILT_PEERS)/standard.so: benches/standard.cpp
	@mkdir -p $(@D)
	! command -v $(CXX) >/dev/null || $(CXX) -std=c++17 -O2 $(peer_flags) -shared -o $@ $<

$(BUILT_PEERS)/bare-%.so: benches/bare.c
	@mkdir -p $(@D)
	$(CC) -O3 $(width.$*) -fno-math-errno -falign-loops=64 $(peer_flags) -shared -o $@ $<

# It is linked apart, since linking with -ffast-math would make the whole process flush to zero.
$(BUILT_PEERS)/plain-%.so: benches/plain.c
	@mkdir -p $(@D)
	$(CC) -O3 -ffast-math $(width.$*) -falign-loops=64 $(peer_flags) -c -o $@.o $<
	$(CC) -shared -o $@ $@.o

# gcc 12 warns falsely of an uninitialised value in its own AVX-512 header, which Eigen uses.
$(BUILT_PEERS)/eigen-%.so: benches/eigen.cpp
	@mkdir -p $(@D)
	! echo '#include <eigen3/Eigen/Core>' | $(CXX) -x c++ -E - >/dev/null 2>&1 || \
	    $(CXX) -O3 -DNDEBUG $(width.$*) $(peer_flags) -Wno-maybe-uninitialized -shared -o $@ $<

# Its source comes with the crate core-math-sys, and takes built-in functions that gcc lacks before 14.
$(BUILT_PEERS)/core-math-quad.so: benches/Cargo.lock
	@mkdir -p $(@D)
	crate=$$($(CARGO) metadata --locked --format-version 1 --manifest-path benches/Cargo.toml | grep -o '/[^"]*/core-math-sys-[0-9.]*/' | head -1) && \
	    { ! command -v clang >/dev/null || clang -O3 -march=native -falign-functions=64 -fPIC -shared -include "$$crate/lib/f128-decls.h" \
	        -o $@ "$$crate/vendor/src/binary128/hypot/hypotq.c" -lm; }

PEERS := $(patsubst %,$(BUILT_PEERS)/%.so,callers standard core-math-quad $(foreach peer,bare plain eigen,$(peer)-256 $(peer)-512) plain-128)

# The crates among the peers get the instructions that they do best with, and start on a cache line as ours do.
bench_command = RUSTFLAGS="-C target-feature=+avx2,+fma -C llvm-args=-align-all-functions=6" \
    HYPOT_LIBRARY="$(LIBRARY)" HYPOT_BASELINE="$(BASELINE)" HYPOT_AVX2="$(AVX2)" HYPOT_PEERS="$(BUILT_PEERS)" \
    HYPOT_TABLES="$(TABLES)" HYPOT_PLOTS="$(abspath $(OUT))" $(call cargo_apart,bench,benches) --bench speed --

link_plots = $(call link_into_work,workloads.svg lengths.svg norms.svg matrices.svg)

bench: all baseline avx2 $(PEERS) ## Run criterion, then print ratios from one interleaved run; TABLES=NAME picks some
	$(link_plots)
	$(bench_command)

ratios: all baseline avx2 $(PEERS) ## Print only the ratios
	$(link_plots)
	HYPOT_RATIOS_ONLY=1 $(bench_command)

# It sees PYTHON's own packages, so that a PyTorch there saves fetching PyPI's, which comes with CUDA.
PYTHON_PEERS := $(BUILD)/libhypot-work/python-peers
$(PYTHON_PEERS)/has-peers:
	$(call need,$(PYTHON),install Python with its module venv)
	$(PYTHON) -m venv --system-site-packages $(@D)
	$(@D)/bin/pip install --quiet --ignore-installed numpy scipy scikit-learn numkong ml_dtypes 'dask[array]'
	$(@D)/bin/pip install --quiet torch
	@touch $@

$(PYTHON_PEERS)/has-libhypot: $(PYTHON_PEERS)/has-peers $(SOURCES) $(wildcard python/Cargo.* python/src/* python/libhypot/*.py)
	$(alone) $(@D)/bin/pip install --quiet --no-deps .
	@touch $@

ratios-python: $(PYTHON_PEERS)/has-libhypot ## Time the Python package beside NumPy, PyTorch and others; TABLES=NAME picks some
	$(PYTHON_PEERS)/bin/python benches/beside_numpy.py $(TABLES)

ratios-wasm: ## Time WebAssembly under Node; takes CPU=simd128
	@$(MAKE) --no-print-directory --silent time-wasm TARGET=wasm32-unknown-unknown LIBM_NAMES=no

time-wasm: all
	$(call column,cc) -O3 -ffast-math $(CPU:%=-m%) -Wall -Wextra -Werror -c -o $(WORK)/plain.o benches/plain.c
	$(call column,cc) -O2 -fno-builtin-hypot -fno-builtin-hypotf -Wall -Wextra -Werror -o $(WORK)/bench.wasm benches/wasm.c $(WORK)/plain.o $(OUT)/libhypot.a -lm
	sh c_tests/targets/wasi.sh $(WORK)/bench.wasm
