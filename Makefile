# `make help` lists the targets and variables.

CARGO ?= cargo
PYTHON ?= python3
BUILD ?= build
LIBM_NAMES ?= yes

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)

include packaging/targets.mk

ifeq ($(filter yes no,$(LIBM_NAMES)),)
$(error LIBM_NAMES must be yes or no)
endif
ifneq ($(words $(BUILD)),1)
$(error BUILD must name one folder, and make allows no space in it)
endif
FEATURES := $(if $(filter yes,$(LIBM_NAMES)),libm-names,capi)
# The tests set this, for a library that keeps to the paths of a lesser CPU.
limit :=
# Each configuration has a folder of its own.
OUT := $(BUILD)$(if $(cross),/$(target))$(if $(cpu),-$(cpu))$(if $(filter no,$(LIBM_NAMES)),/own-names)$(limit:%=/%)
# Every intermediate file goes here, so that `make clean` can tell ours from the user's. See packaging/clean.sh.
WORK := $(OUT)/libhypot-work

.DELETE_ON_ERROR:
.SUFFIXES:
.PHONY: all dist wheel header clean help

all: $(OUT)/libhypot.a $(LINK_NAME:%=$(OUT)/%) ## Build the libraries in build/

# Under `make -j`, Rust's tools warn of a job server that they are told of but cannot reach.
alone := MAKEFLAGS=
# $(call need,COMMAND,ADVICE)
need = @command -v $(firstword $(1)) >/dev/null || { echo "$(firstword $(1)) is missing: $(2)" >&2; exit 1; }
need_cargo = $(call need,$(CARGO),install Rust 1.95 or later from https://rustup.rs)
# $(call step,TEXT) starts a recipe whose commands have $(quiet) before them. It prints the text in their place, unless V=1.
quiet := $(if $(filter 1,$(V)),,@)
step = @mkdir -p $(WORK) $(@D)$(if $(quiet),$(if $(findstring s,$(firstword -$(MAKEFLAGS))),, && echo '$(1)'))
# $(call link_into_work,NAME...): each of these paths below OUT becomes a link to the file of that name in WORK.
link_into_work = @$(foreach name,$(1),ln -sf "$(abspath $(WORK))/$(notdir $(name))" $(OUT)/$(name) &&) true

# TARGET alone chooses the target.
ifneq ($(filter-out $(target),$(CARGO_BUILD_TARGET)),)
$(info Building for $(target). make ignores CARGO_BUILD_TARGET: set TARGET instead.)
endif
unexport CARGO_BUILD_TARGET

# A change to one of these builds anew, but a bare `sudo make install` takes what was built.
setting_names := CFLAGS LDFLAGS RUSTFLAGS CARGO_ENCODED_RUSTFLAGS EXTRA_RUSTC_FLAGS $(filter CARGO_PROFILE_RELEASE_%,$(.VARIABLES))
settings := $(strip $(foreach name,$(sort $(setting_names)),$(if $($(name)),$(name)=$($(name)))))
ifneq ($(settings),$(shell cat $(WORK)/settings.txt 2>/dev/null))
ifneq ($(settings)$(filter-out install,$(or $(MAKECMDGOALS),all)),)
.PHONY: $(WORK)/settings.txt
endif
endif
$(WORK)/settings.txt: export hypot_settings = $(settings)
$(WORK)/settings.txt:
	@mkdir -p $(@D)
	@printf '%s\n' "$$hypot_settings" >$@

# No result depends on these flags. prelink.sh needs the crate as one object that cannot unwind.
PROFILE := $(foreach setting,lto=true codegen-units=1 panic=\"abort\",--config profile.release.$(setting))
RUSTC_FLAGS := $(if $(filter-out -g0,$(filter -g%,$(CFLAGS))),-C debuginfo=2) $(limit:%=--cfg 'hypot_limit="%"')
# A jump table's targets would need landing pads.
RUSTC_FLAGS += $(if $(SONAME),-C jump-tables=no)
# These make the code smaller and no slower: the loops that matter are long, and unrolled by hand.
RUSTC_FLAGS += -C llvm-args=-unroll-runtime=false
RUSTC_FLAGS += $(if $(filter x86_64-% i686-%,$(target)),-C llvm-args=-tail-dup-placement=false -C llvm-args=-max-bytes-for-alignment=3)
RUSTC_FLAGS += $(if $(filter x86_64-unknown-linux-%,$(target)),-C llvm-args=-x86-indirect-branch-tracking)

SOURCES := Makefile packaging/targets.mk packaging/targets.txt $(wildcard packaging/c-libraries/*.*) Cargo.toml Cargo.lock build.rs $(shell find src/ -type f)
# Naming the host too overrides any target in cargo's configuration.
rust_target = $(if $(cross),$(target),$$($(CARGO) -vV | sed -n 's/^host: //p'))
cpu_flags = $(patsubst %,-C %,$(call column,rustc))
# Cargo reads the first of these variables that is set, and the encoded one has a separator of its own.
with_cpu = $(if $(cpu_flags),$(if $(CARGO_ENCODED_RUSTFLAGS),CARGO_ENCODED_RUSTFLAGS="$$CARGO_ENCODED_RUSTFLAGS$$(printf '\037%s' $(cpu_flags))", \
    RUSTFLAGS="$$RUSTFLAGS $(cpu_flags)"))
# $(call cargo_rustc,PACKAGE)
cargo_rustc = $(alone) $(with_cpu) $(if $(cross),CARGO="$(CARGO)" sh packaging/cargo.sh $(target) rustc,$(CARGO) rustc --target $(rust_target)) \
    --locked --release $(PROFILE) --package $(1) --no-default-features --features $(FEATURES) --target-dir $(WORK)/cargo

$(WORK)/staticlib.a: $(SOURCES) $(WORK)/settings.txt
	$(if $(cross),$(call need,$(CROSS_COMPILE)ar,$(advice)),$(need_cargo))
	$(call step,compiling the crate for $(target))
	$(quiet)$(call cargo_rustc,hypot-c-libraries) $(if $(quiet),--quiet) --crate-type staticlib -- $(RUSTC_FLAGS) $(EXTRA_RUSTC_FLAGS)
	@cp $(WORK)/cargo/$(rust_target)/release/libhypot.a $@

# $(call prelink,USE,OBJECT)
prelink = sh packaging/prelink.sh $< $(2) $(kind) $(1) "$(CROSS_COMPILE)"

# A linker takes whole members, so on Linux the functions of one pair have their own. Firmware is linked with --gc-sections,
# and would only grow by the code that both members hold.
members := $(if $(filter linux,$(kind)),pair rest,static)
$(OUT)/libhypot.a: $(WORK)/staticlib.a packaging/prelink.sh
	$(call step,making $@)
	$(quiet)$(foreach member,$(members),$(call prelink,$(member),$(WORK)/hypot-$(member).o) &&) true
	@rm -f $@
	$(quiet)$(CROSS_COMPILE)ar rcsD $@ $(members:%=$(WORK)/hypot-%.o)

# The start files would bring no code that we need, and on Debian they lack the marks of branch protection.
link.linux = -nostartfiles -Wl,-soname,$(SONAME),-Bsymbolic-functions,-z,relro,-z,now
link.windows = -Wl,--out-implib,$@,--export-all-symbols,--no-insert-timestamp

$(OUT)/libhypot.so $(OUT)/libhypot.dll.a: $(WORK)/staticlib.a packaging/prelink.sh
	$(call need,$(linker),$(advice))
	$(call step,linking $(OUT)/$(SONAME))
	$(quiet)$(call prelink,shared,$(WORK)/shared.o)
	$(quiet)$(linker) -shared $(link.$(kind)) $(LDFLAGS) -o $(OUT)/$(SONAME) $(WORK)/shared.o
	$(if $(filter linux,$(kind)),$(quiet)ln -sf $(SONAME) $@)

include packaging/install.mk

DIST := libhypot-$(VERSION)
dist: ## Pack the committed sources as build/libhypot-VERSION.tar.gz
	$(call need,git,install the package git)
	@test -e .git || { echo "make dist packs the last commit: run it in a git clone" >&2; exit 1; }
	@git diff --quiet HEAD || echo "warning: the tarball leaves out uncommitted changes" >&2
	@mkdir -p $(BUILD)/libhypot-work
	$(alone) CARGO="$(CARGO)" sh packaging/dist.sh $(BUILD) $(DIST)

wheel: ## Build the Python package's manylinux2014 wheels for x86-64 and AArch64 in build/
	$(need_cargo)
	$(call need,$(PYTHON),install Python 3.9 or later with its module venv)
	$(alone) PYTHON="$(PYTHON)" sh packaging/wheel.sh $(BUILD)/libhypot-work/wheel $(BUILD)

# $(call cargo_apart,SUBCOMMAND,FOLDER): for a package outside the workspace, which fetches crates.
cargo_apart = $(alone) $(CARGO) $(1) --locked --manifest-path $(2)/Cargo.toml --target-dir target
generate_header = $(call cargo_apart,run,packaging/header) --quiet -- $(VERSION) >target/hypot.h

header: ## Regenerate include/hypot.h
	$(need_cargo)
	@$(call cargo_apart,build,packaging/header)
	$(generate_header)
	cp target/hypot.h include/hypot.h

include c_tests/tests.mk
include benches/benches.mk

clean: ## Remove what the build made, and nothing else
	@sh packaging/clean.sh $(BUILD)
	@[ ! -f target/CACHEDIR.TAG ] || rm -rf target
	@rm -rf python/target

help: ## Show this list
	@sed -n 's/^\([a-z0-9-]*\):.*## /\1\t/p' $(MAKEFILE_LIST) | expand -t 18
	@echo; echo 'TARGET=TRIPLE, CPU=CORE and LIBM_NAMES=no choose what is built: see docs/installing.md and docs/targets.md'
	@echo 'V=1 shows the commands of the build'
