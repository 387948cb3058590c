# shellcheck shell=bash
# Sourced by .ci/run and .ci/release. `make test` comes first, since it must need none of their packages.
set -euo pipefail

# Any other skip fails. Without AVX-512, test-avx512 runs that code under Bochs.
# A kernel may refuse 32-bit programs, which QEMU runs too.
export EXPECTED_SKIPS='^i686: .*natively'
grep -qw avx512f /proc/cpuinfo || EXPECTED_SKIPS+='|^_ZGVe|avx512f'

make test
