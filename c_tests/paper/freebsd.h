/* The hypot of FreeBSD's libm, which the paper calls clib_hypot. */
#ifndef FREEBSD_H
#define FREEBSD_H

double freebsd_hypot(double x, double y);

#endif
