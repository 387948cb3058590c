#include "guard.h"

#include "../base/report.h"

#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

struct stretch between_guards(size_t bytes) {
    const size_t page = sysconf(_SC_PAGESIZE);
    bytes = (bytes / page + 1) * page;
    unsigned char *all = mmap(NULL, bytes + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (all == MAP_FAILED || mprotect(all + page, bytes, PROT_READ | PROT_WRITE) != 0) die("cannot map guard pages: %s", strerror(errno));
    return (struct stretch){all + page, all + page + bytes};
}
