# The row of targets.txt that TARGET and CPU choose. Included by the Makefile.

targets := sh packaging/targets.sh
HOST := $(shell $(targets) host)
target := $(or $(TARGET),$(HOST))
# Some shells export a CPU of their own, such as x86_64.
cpu := $(filter-out $(shell uname -m),$(CPU))
row := $(shell $(targets) find '$(target)' '$(cpu)')

# In place of a name, that may be a sentence. These goals need no target.
ifneq ($(words $(row)),1)
ifneq ($(filter-out help clean dist header ratios-wasm,$(or $(MAKECMDGOALS),all)),)
$(error $(row))
endif
row := none
endif

column = $(shell $(targets) get '$(row)' $(1))
kind := $(call column,kind)
cross := $(filter-out $(HOST),$(target))
advice = install the packages $(call column,packages)$(if $(cross), or set CROSS_COMPILE)
# The C compiler that links a shared library.
linker := $(if $(CROSS_COMPILE),$(CROSS_COMPILE)gcc,$(if $(cross),$(firstword $(call column,cc)),$(CC)))
CROSS_COMPILE ?= $(if $(cross),$(call column,tools))

shared.linux := libhypot.so.1
shared.windows := libhypot-1.dll
SONAME := $(shared.$(kind))
# What a linker is given in its place.
LINK_NAME := $(if $(SONAME),libhypot.$(if $(filter windows,$(kind)),dll.a,so))
