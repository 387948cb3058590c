# What differs between targets. Included by the Makefile.
#
# Each has the prefix of its GNU tools, the Debian package that has them, and the choices of CPU.

tools.x86_64-unknown-linux-gnu := x86_64-linux-gnu-
package.x86_64-unknown-linux-gnu := gcc-x86-64-linux-gnu
rustc_flags.x86_64-unknown-linux-gnu := -C llvm-args=-x86-indirect-branch-tracking

tools.aarch64-unknown-linux-gnu := aarch64-linux-gnu-
package.aarch64-unknown-linux-gnu := gcc-aarch64-linux-gnu

tools.thumbv6m-none-eabi := arm-none-eabi-
package.thumbv6m-none-eabi := gcc-arm-none-eabi
cpus.thumbv6m-none-eabi := cortex-m0

tools.thumbv7em-none-eabihf := arm-none-eabi-
package.thumbv7em-none-eabihf := gcc-arm-none-eabi
cpus.thumbv7em-none-eabihf := cortex-m4 cortex-m7

tools.riscv32imac-unknown-none-elf := riscv64-unknown-elf-
package.riscv32imac-unknown-none-elf := gcc-riscv64-unknown-elf
ld_options.riscv32imac-unknown-none-elf := -m elf32lriscv

TARGETS := $(sort $(patsubst tools.%,%,$(filter tools.%,$(.VARIABLES))))
HOST := $(shell uname -m)-unknown-linux-gnu
target := $(or $(TARGET),$(HOST))

ifeq ($(filter $(target),$(TARGETS)),)
$(error $(target) is not supported. Choose TARGET from: $(TARGETS))
endif
# Some shells export a CPU of their own, such as x86_64.
cpu := $(if $(filter-out $(shell uname -m),$(CPU)),$(CPU))
ifneq ($(filter-out $(cpus.$(target)),$(cpu)),)
$(error CPU=$(cpu) does not suit $(target). Leave it out$(if $(cpus.$(target)), or choose from: $(cpus.$(target))))
endif

cross := $(filter-out $(HOST),$(target))
hosted := $(findstring -linux-,$(target))
CROSS_COMPILE ?= $(if $(cross),$(tools.$(target)))
