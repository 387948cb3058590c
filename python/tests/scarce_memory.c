/* Preloaded by test_memory.py, in front of glibc's allocator. It counts the allocations that the
   code between two addresses makes, and fails one of them. */

#include <stddef.h>
#include <stdint.h>

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *old, size_t size);

/* The test reads and sets these. The first allocation has the number 1. */
uintptr_t code_start, code_end;
size_t allocations, bytes, failing;

static int fails(void *caller, size_t size) {
    if ((uintptr_t)caller < code_start || (uintptr_t)caller >= code_end) return 0;
    bytes += size;
    return ++allocations == failing;
}

void *malloc(size_t size) {
    return fails(__builtin_return_address(0), size) ? NULL : __libc_malloc(size);
}

void *calloc(size_t count, size_t size) {
    return fails(__builtin_return_address(0), count * size) ? NULL : __libc_calloc(count, size);
}

void *realloc(void *old, size_t size) {
    return fails(__builtin_return_address(0), size) ? NULL : __libc_realloc(old, size);
}
