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

.PHONY: install uninstall
$(foreach name,prefix bindir libdir includedir mandir licensedir, \
    $(eval install uninstall: export hypot_$(name) = $$(call under,$$(prefix),$$($(name)))))
install uninstall: export hypot_destdir = $(call under,$(CURDIR),$(DESTDIR))
install uninstall: export hypot_out = $(OUT)
install uninstall: export hypot_version = $(VERSION)
install uninstall: export hypot_soname = $(SONAME)
install uninstall: export hypot_kind = $(kind)
install uninstall: export hypot_needs = $(call column,needs)
install uninstall: export hypot_libm_names = $(LIBM_NAMES)

install: all ## Install under PREFIX (/usr/local); honours DESTDIR, LIBDIR, INCLUDEDIR and MANDIR
	@sh packaging/install.sh install

uninstall: ## Remove what install put there, given the same variables
	@sh packaging/install.sh uninstall
