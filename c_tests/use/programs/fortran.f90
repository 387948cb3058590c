! Exits with 0 only if the intrinsics are correctly rounded.
program fortran
    implicit none
    real(8), volatile :: x = 8813411088201631d0, y = 3697711914319569d0
    real(4), volatile :: a = 66447676.0, b = 10747905.0
    if (nint(hypot(x, y), 8) /= 9557682167290162_8) error stop 1
    if (nint(abs(cmplx(x, y, 8)), 8) /= 9557682167290162_8) error stop 2
    if (nint(hypot(a, b)) /= 67311304) error stop 3
    if (nint(abs(cmplx(a, b, 4))) /= 67311304) error stop 4
end program
