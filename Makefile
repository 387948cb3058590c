# `make help` lists the targets and variables.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
MANDIR ?= $(PREFIX)/share/man
CARGO ?= cargo
BUILD ?= build
LIBM_NAMES ?= yes

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
SONAME := libhypot.so.1

include packaging/targets.mk

ifeq ($(filter yes no,$(LIBM_NAMES)),)
$(error LIBM_NAMES must be yes or no)
endif
FEATURES := $(if $(filter yes,$(LIBM_NAMES)),libm-names,capi)
# Each configuration has a folder of its own.
OUT := $(BUILD)$(if $(cross),/$(target))$(if $(cpu),-$(cpu))$(if $(filter no,$(LIBM_NAMES)),/own-names)
# Some packagers give LIBDIR as lib64 or lib/x86_64-linux-gnu.
libdir := $(if $(filter /%,$(firstword $(LIBDIR))),,$(PREFIX)/)$(LIBDIR)

.DELETE_ON_ERROR:
.SUFFIXES:
.PHONY: all install uninstall dist header clean help

all: $(OUT)/libhypot.a $(if $(hosted),$(OUT)/libhypot.so) ## Build the libraries in build/

comma := ,
# Under `make -j`, Rust's tools warn of a job server that they are told of but cannot reach.
alone := MAKEFLAGS=
# $(call need,COMMAND,ADVICE)
need = @command -v $(firstword $(1)) >/dev/null || { echo "$(firstword $(1)) is missing: $(2)" >&2; exit 1; }
need_cargo = $(call need,$(CARGO),install Rust 1.95 or later from https://rustup.rs)

SOURCES := Makefile packaging/targets.mk Cargo.toml Cargo.lock build.rs $(shell find src -name '*.rs')
# The SLP vectoriser would compute on the junk in a register's unused lanes, raising false flags.
RUSTC_FLAGS := --cfg hypot_standalone -C no-vectorize-slp
ifneq ($(hosted),)
# A fast path that starts on a cache line spans fewer of them.
RUSTC_FLAGS += -C llvm-args=-align-all-functions=6 -C link-arg=-Wl,-soname,$(SONAME)
RUSTC_FLAGS += $(if $(CROSS_COMPILE),-C linker=$(CROSS_COMPILE)gcc)
endif
RUST_OUT := $(OUT)/cargo/$(if $(cross),$(target)/)release
cross_cargo = $(if $(cpu),RUSTFLAGS="$$RUSTFLAGS -C target-cpu=$(cpu)") CARGO="$(CARGO)" sh packaging/cargo.sh $(target)

$(RUST_OUT)/libhypot.a: $(SOURCES)
	$(if $(cross),$(call need,$(CROSS_COMPILE)ld,install the package $(package.$(target)) or set CROSS_COMPILE),$(need_cargo))
	$(alone) $(if $(cross),$(cross_cargo),$(CARGO)) rustc --locked --release --lib --target-dir $(OUT)/cargo \
	    --features $(FEATURES) --crate-type staticlib$(if $(hosted),$(comma)cdylib) -- $(RUSTC_FLAGS) $(EXTRA_RUSTC_FLAGS)
	@touch $@

$(OUT)/libhypot.a: $(RUST_OUT)/libhypot.a packaging/archive.sh
	$(if $(hosted),,BARE_METAL=1 )sh packaging/archive.sh $< $@ "$(CROSS_COMPILE)" $(ld_options.$(target))

$(OUT)/libhypot.so: $(RUST_OUT)/libhypot.a
	install -m 755 $(RUST_OUT)/libhypot.so $(OUT)/$(SONAME)
	ln -sf $(SONAME) $@

fill = sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(libdir)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' \
    -e 's|@VERSION@|$(VERSION)|' -e 's|@SONAME@|$(if $(hosted),$(SONAME))|' \
    -e "s|@CMAKE_TO_INCLUDEDIR@|$$(realpath -ms --relative-to="$(libdir)/cmake/hypot" "$(INCLUDEDIR)")|"
# $(call install_filled,FOLDER,FILE)
install_filled = install -d "$(DESTDIR)$(1)" && $(fill) packaging/$(2).in >"$(DESTDIR)$(1)/$(2)" && chmod 644 "$(DESTDIR)$(1)/$(2)"

install: all ## Install under PREFIX (/usr/local); honours DESTDIR, LIBDIR, INCLUDEDIR and MANDIR
	install -D -m 644 include/hypot.h "$(DESTDIR)$(INCLUDEDIR)/hypot.h"
	install -D -m 644 $(OUT)/libhypot.a "$(DESTDIR)$(libdir)/libhypot.a"
	@$(call install_filled,$(libdir)/pkgconfig,hypot.pc)
	@$(call install_filled,$(libdir)/cmake/hypot,hypot-config.cmake)
	@$(call install_filled,$(libdir)/cmake/hypot,hypot-config-version.cmake)
ifneq ($(hosted),)
	install -m 755 $(OUT)/$(SONAME) "$(DESTDIR)$(libdir)"
	ln -sf $(SONAME) "$(DESTDIR)$(libdir)/libhypot.so"
	install -D -m 644 docs/libhypot.3 "$(DESTDIR)$(MANDIR)/man3/libhypot.3"
endif

uninstall: ## Remove what install put there, given the same variables
	rm -f "$(DESTDIR)$(INCLUDEDIR)/hypot.h" "$(DESTDIR)$(MANDIR)/man3/libhypot.3" \
	    $(foreach file,libhypot.a libhypot.so $(SONAME) pkgconfig/hypot.pc,"$(DESTDIR)$(libdir)/$(file)")
	rm -rf "$(DESTDIR)$(libdir)/cmake/hypot"

DIST := libhypot-$(VERSION)
dist: ## Pack the committed sources as build/libhypot-VERSION.tar.gz
	$(call need,git,install the package git)
	@test -e .git || { echo "make dist packs the last commit: run it in a git clone" >&2; exit 1; }
	@git diff --quiet HEAD || echo "warning: the tarball leaves out uncommitted changes" >&2
	@mkdir -p $(BUILD)
	git archive --prefix=$(DIST)/ --output=$(BUILD)/$(DIST).tar.gz HEAD

# Runs build.rs, and names the header that it generated.
generated_header = "$$($(CARGO) check --locked --features header --message-format json-render-diagnostics | \
    sed -n 's/.*"HYPOT_HEADER","\([^"]*\)".*/\1/p')"

header: ## Regenerate include/hypot.h
	$(need_cargo)
	cp $(generated_header) include/hypot.h

include c_tests/tests.mk
include benches/benches.mk

clean: ## Remove everything built
	rm -rf $(BUILD) target

help: ## Show this list
	@sed -n 's/^\([a-z0-9-]*\):.*## /\1\t/p' $(MAKEFILE_LIST) | expand -t 18
	@echo; echo 'TARGET=TRIPLE, CPU=CORE and LIBM_NAMES=no choose what is built: see docs/installing.md'
