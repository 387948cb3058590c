# The benchmarks. Included by the Makefile.

.PHONY: bench ratios ratios-wasm time-wasm

BARE := $(abspath $(WORK))/libbare.so
$(BARE): benches/bare.c benches/callers.c
	@mkdir -p $(@D)
	$(CC) -O3 -mavx2 -mfma -fno-math-errno -falign-functions=64 -falign-loops=64 -Wall -Wextra -Werror -shared -fPIC -o $@ $^

STANDARD := $(abspath $(WORK))/libstandard.so
$(STANDARD): benches/standard.cpp
	@mkdir -p $(@D)
	! command -v $(CXX) >/dev/null || $(CXX) -std=c++17 -O2 -falign-functions=64 -Wall -Wextra -Werror -shared -fPIC -o $@ $<

# It is linked apart, since linking with -ffast-math would make the whole process flush to zero.
PLAIN := $(abspath $(WORK))/libplain.so
$(PLAIN): benches/plain.c
	@mkdir -p $(@D)
	$(CC) -O3 -ffast-math -mavx2 -mfma -falign-functions=64 -Wall -Wextra -Werror -fPIC -c -o $@.o $<
	$(CC) -shared -o $@ $@.o

EIGEN := $(abspath $(WORK))/libeigen.so
$(EIGEN): benches/eigen.cpp
	@mkdir -p $(@D)
	! echo '#include <eigen3/Eigen/Core>' | $(CXX) -x c++ -E - >/dev/null 2>&1 || \
	    $(CXX) -O3 -DNDEBUG -mavx2 -mfma -Wall -Wextra -Werror -shared -fPIC -o $@ $<

PEERS := $(BARE) $(STANDARD) $(PLAIN) $(EIGEN)

# The crates among the peers get the instructions that they do best with, and start on a cache line as ours do.
bench_command = RUSTFLAGS="-C target-feature=+avx2,+fma -C llvm-args=-align-all-functions=6" HYPOT_BARE="$(BARE)" HYPOT_LIBRARY="$(LIBRARY)" HYPOT_BASELINE="$(BASELINE)" HYPOT_AVX2="$(AVX2)" \
    HYPOT_STANDARD="$(STANDARD)" HYPOT_PLAIN="$(PLAIN)" HYPOT_EIGEN="$(EIGEN)" HYPOT_TABLES="$(TABLES)" HYPOT_PLOTS="$(abspath $(OUT))" $(call cargo_apart,bench,benches) --bench speed --

link_plots = $(call link_into_work,workloads.svg lengths.svg norms.svg matrices.svg)

bench: all baseline avx2 $(PEERS) ## Run criterion, then print ratios from one interleaved run; TABLES=NAME picks some
	$(link_plots)
	$(bench_command)

ratios: all baseline avx2 $(PEERS) ## Print only the ratios
	$(link_plots)
	HYPOT_RATIOS_ONLY=1 $(bench_command)

ratios-wasm: ## Time WebAssembly under Node; takes CPU=simd128
	@$(MAKE) --no-print-directory --silent time-wasm TARGET=wasm32-unknown-unknown LIBM_NAMES=no

time-wasm: all
	$(call column,cc) -O2 -fno-builtin-hypot -fno-builtin-hypotf -Wall -Wextra -Werror -o $(WORK)/bench.wasm benches/wasm.c $(OUT)/libhypot.a -lm
	sh c_tests/targets/wasi.sh $(WORK)/bench.wasm
