#include "driver.h"

#include "control.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

struct run run;
struct tally tally;

void read_command_line(int argc, char **argv, bool takes_quick) {
    run.under_bochs = argc == 4 && strcmp(argv[3], "--bochs") == 0;
    run.is_quick = run.under_bochs || (takes_quick && argc == 4 && strcmp(argv[3], "--quick") == 0);
    if (argc != 3 + run.is_quick) die("usage: %s EFFORT LIBRARY [%s--bochs]", program_invocation_short_name, takes_quick ? "--quick | " : "");
    run.effort = parse_count("EFFORT", argv[1], 1), run.library = argv[2];
}

unsigned char *room(int which) {
    static unsigned char *rooms[ROOMS];
    if (rooms[which]) return rooms[which];
    const size_t page = sysconf(_SC_PAGESIZE);
    unsigned char *all = mmap(NULL, ROOM_BYTES + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (all == MAP_FAILED || mprotect(all + page, ROOM_BYTES, PROT_READ | PROT_WRITE) != 0) die("cannot map guard pages: %s", strerror(errno));
    return rooms[which] = all + page;
}

unsigned char *place(struct random *r, int which, size_t bytes, bool may_be_misaligned) {
    if (bytes >= ROOM_BYTES) die("raise ROOM_BYTES");
    const int where = random_between(r, 0, 1 + may_be_misaligned);
    return room(which) + (where ? where - 1u : ROOM_BYTES - bytes);
}

unsigned char *place_vector(struct random *r, const struct format *f, const u128 *numbers, size_t count, ptrdiff_t stride, u128 gap) {
    const size_t size = width(f), span = count ? (count - 1) * labs(stride) + 1 : 0;
    unsigned char *low = place(r, 0, span * size, true), *first = stride < 0 ? low + (span - 1) * size : low;
    for (size_t i = 0; span > count && i < span; i++) put(low + i * size, size, gap);
    for (size_t i = 0; i < count; i++) put(first + (ptrdiff_t)(i * size) * stride, size, numbers[i]);
    return count ? first : NULL;
}

/* No function of the library sets errno to this. */
enum { UNTOUCHED = EILSEQ };

static uint64_t control;

void begin_call(struct setting setting) {
    tally.calls++;
    control = control_bits();
    set_flags(setting.raised);
    errno = UNTOUCHED;
}

struct effects end_call(void) {
    const int error = errno;
    return (struct effects){fetestexcept(IEEE_FLAGS), error, control_bits() == control};
}

struct effects guarded_call(const struct function *function, struct setting setting, struct arguments a) {
    enter(setting), begin_call(setting);
    invoke(function, a);
    const struct effects effects = end_call();
    enter(setting_at(0));
    return effects;
}

bool effects_are_allowed(struct effects effects, struct allowed_flags allowed, bool sets_erange) {
    return flags_are_allowed(effects.flags, allowed) && effects.error == (sets_erange ? ERANGE : UNTOUCHED) && effects.keeps_control;
}

#define FORMAT_INTO(message)                               \
    char message[1000];                                    \
    va_list arguments;                                     \
    va_start(arguments, format);                           \
    vsnprintf(message, sizeof message, format, arguments); \
    va_end(arguments)

void fault(struct setting setting, const char *format, ...) {
    if (tally.faults++ >= 5) return;
    FORMAT_INTO(message);
    printf("      %s [%s, flags %#x, flush %#x]\n", message, mode_names[setting.mode], setting.raised, setting.flush);
    stop_if_asked();
}

const char *show_vector(const struct format *f, const struct vector *v) {
    static char text[200 + 8 * sizeof(struct text)];
    char *end = text + sprintf(text, "%.160s, %zu numbers:", v->family, v->count);
    for (size_t i = 0; i < v->count && i < 8; i++) end += sprintf(end, " %s", show(f, v->numbers[i]).chars);
    return text;
}

void conclude(const char *format, ...) {
    FORMAT_INTO(message);
    verdict(tally.calls && !tally.faults, "%s, in %lu calls: %lu faults", message, tally.calls, tally.faults);
    tally = (struct tally){0};
}
