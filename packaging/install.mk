# Where things are installed. Included by the Makefile.

# $(call under,FOLDER,PATH): the path if it is absolute, else the path in that folder. Not all shells
# expand the ~ of PREFIX=~/x. make's own path functions would split a name at its spaces.
under = $(if $(filter ~ ~/%,$(firstword $(2))),$(subst <start>~,$(HOME),<start>$(2)),$(if $(filter-out /%,$(firstword $(2))),$(1)/)$(2))

# The lower-case names are GNU's. They count on the command line, and not in the environment.
PREFIX ?= /usr/local
override PREFIX := $(call under,$(CURDIR),$(PREFIX))
prefix = $(PREFIX)
override prefix := $(call under,$(CURDIR),$(prefix))
exec_prefix = $(prefix)
datarootdir = $(prefix)/share
bindir = $(or $(BINDIR),$(exec_prefix)/bin)
libdir = $(or $(LIBDIR),$(exec_prefix)/lib)
includedir = $(or $(INCLUDEDIR),$(prefix)/include)
mandir = $(or $(MANDIR),$(datarootdir)/man)
licensedir = $(or $(LICENSEDIR),$(datarootdir)/licenses/libhypot)

LIBRARIES ?= both
ifeq ($(filter both shared static,$(LIBRARIES)),)
$(error LIBRARIES must be both, shared or static)
endif

.PHONY: install uninstall package packages
$(foreach name,prefix bindir libdir includedir mandir licensedir, \
    $(eval install uninstall: export hypot_$(name) = $$(call under,$$(prefix),$$($(name)))))
install uninstall: export hypot_destdir = $(call under,$(CURDIR),$(DESTDIR))
install uninstall: export hypot_libraries = $(LIBRARIES)
install uninstall package: export hypot_out = $(OUT)
install uninstall package: export hypot_version = $(VERSION)
install uninstall package: export hypot_soname = $(SONAME)
install uninstall package: export hypot_kind = $(kind)
install uninstall package: export hypot_needs = $(call column,needs)
install uninstall package: export hypot_libm_names = $(LIBM_NAMES)

install: all ## Install under PREFIX (/usr/local); honours DESTDIR, LIBDIR, INCLUDEDIR and MANDIR
	@sh packaging/install.sh install

uninstall: ## Remove what install put there, given the same variables
	@sh packaging/install.sh uninstall

PACKAGE = libhypot-$(VERSION)-$(target)$(cpu:%=-%)$(if $(filter no,$(LIBM_NAMES)),-own-names)
package: all ## Pack what install gives as build/libhypot-VERSION-TARGET.tar.gz, for use without Rust
	@[ ! -e .git ] || git diff --quiet HEAD || echo "warning: the package holds uncommitted changes" >&2
	$(call step,packing $(BUILD)/$(PACKAGE).tar.gz)
	@mkdir -p $(BUILD)/libhypot-work
	$(quiet)sh packaging/package.sh $(BUILD) $(PACKAGE)

packages: ## The same for every target that this machine can build, with their SHA-256 sums
	+@MAKE="$(MAKE)" sh packaging/packages.sh $(BUILD) $(VERSION)
