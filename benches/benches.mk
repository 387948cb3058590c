# The benchmarks. Included by the Makefile.

.PHONY: bench ratios ratios-wasm time-wasm

BARE := $(abspath $(BUILD))/libbare.so
$(BARE): benches/bare.c benches/callers.c
	$(call makes,file,$@)
	$(CC) -O3 -mavx2 -mfma -fno-math-errno -falign-functions=64 -falign-loops=64 -Wall -Wextra -Werror -shared -fPIC -o $@ $^

STANDARD := $(abspath $(BUILD))/libstandard.so
$(STANDARD): benches/standard.cpp
	$(call makes,file,$@)
	! command -v $(CXX) >/dev/null || $(CXX) -std=c++17 -O2 -falign-functions=64 -Wall -Wextra -Werror -shared -fPIC -o $@ $<

# The crates among the peers get the instructions that they do best with, and start on a cache line as ours do.
bench_command = RUSTFLAGS="-C target-feature=+avx2,+fma -C llvm-args=-align-all-functions=6" HYPOT_BARE="$(BARE)" HYPOT_LIBRARY="$(LIBRARY)" HYPOT_BASELINE="$(BASELINE)" HYPOT_AVX2="$(AVX2)" \
    HYPOT_STANDARD="$(STANDARD)" HYPOT_TABLES="$(TABLES)" HYPOT_PLOTS="$(abspath $(BUILD))" $(call cargo_apart,bench,benches) --bench speed --

note_plots = $(call makes,file,$(BUILD)/workloads.svg $(BUILD)/lengths.svg $(BUILD)/norms.svg)

bench: all baseline avx2 $(BARE) $(STANDARD) ## Run criterion, then print ratios from one interleaved run; TABLES=NAME picks some
	$(note_plots)
	$(bench_command)

ratios: all baseline avx2 $(BARE) $(STANDARD) ## Print only the ratios
	$(note_plots)
	HYPOT_RATIOS_ONLY=1 $(bench_command)

ratios-wasm: ## Time WebAssembly under Node; takes CPU=simd128
	@$(MAKE) --no-print-directory --silent time-wasm TARGET=wasm32-unknown-unknown LIBM_NAMES=no

time-wasm: all
	$(call makes,file,$(OUT)/bench.wasm)
	$(call column,cc) -O2 -fno-builtin-hypot -fno-builtin-hypotf -Wall -Wextra -Werror -o $(OUT)/bench.wasm benches/wasm.c $(OUT)/libhypot.a -lm
	sh c_tests/targets/wasi.sh $(OUT)/bench.wasm
