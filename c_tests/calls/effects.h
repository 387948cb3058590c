/* The guard around every call that a check makes: what the call does besides giving its result.

       enter(setting);
       begin_call(setting);
       ...the call, and no other floating-point arithmetic...
       effects = end_call();
*/
#ifndef EFFECTS_H
#define EFFECTS_H

#include "contract.h"

struct effects {
    int flags, error;
    bool keeps_control;
};

/* Raises the setting's flags and no others, and marks errno. The setting must have been entered. */
void begin_call(struct setting setting);
struct effects end_call(void);
/* Whether the flags are allowed, the control bits are unchanged, and errno is ERANGE or untouched as `sets_erange` says. */
bool effects_are_allowed(struct effects effects, struct allowed_flags allowed, bool sets_erange);

#endif
