#include "effects.h"

#include "control.h"

#include <errno.h>

/* No function of the library sets errno to this. */
enum { UNTOUCHED = EILSEQ };

static uint64_t control;

void begin_call(struct setting setting) {
    control = control_bits();
    set_flags(setting.raised);
    errno = UNTOUCHED;
}

struct effects end_call(void) {
    const int error = errno;
    return (struct effects){fetestexcept(IEEE_FLAGS), error, control_bits() == control};
}

bool effects_are_allowed(struct effects effects, struct allowed_flags allowed, bool sets_erange) {
    return flags_are_allowed(effects.flags, allowed) && effects.error == (sets_erange ? ERANGE : UNTOUCHED) && effects.keeps_control;
}
