// The rest of Corrected with ByNewton, after sum.s.
vldmia {constants}, {{s8, s9}}
vsqrt.f32 s2, s7     // root
vmov {one}, s7
ldr {other}, [{constants}, #8]
sub {one}, {other}, {one}, lsr #1
vmov s3, {one}       // seed
vmul.f32 s10, s7, s3
vfms.f32 s8, s10, s3
vmul.f32 s8, s3, s8
vmul.f32 s9, s8, s9  // slopes
vfms.f32 s7, s2, s2
vsub.f32 s6, s6, s7  // residual
vmov.f32 s3, s2
vfms.f32 s2, s8, s6
vfms.f32 s3, s9, s6
vmov {one}, {other}, s2, s3
