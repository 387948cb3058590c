vmov s2, s3, {x}, {y}
vldmia {constants}, {{s8, s9}}
vmul.f32 s4, s3, s3  // y_squared
vmov.f32 s5, s4
vfma.f32 s5, s2, s2  // sum
vsqrt.f32 s6, s5     // root
vmov {one}, s5
ldr {other}, [{constants}, #8]
sub {one}, {other}, {one}, lsr #1
vmov s7, {one}         // seed
vmul.f32 s10, s5, s7
vfms.f32 s8, s10, s7
vmul.f32 s8, s7, s8
vmul.f32 s9, s8, s9  // slopes
vsub.f32 s4, s5, s4  // x_part
vsub.f32 s7, s5, s4  // y_part
vfms.f32 s4, s2, s2
vfms.f32 s7, s3, s3
vadd.f32 s4, s4, s7  // sum_excess
vfms.f32 s5, s6, s6
vsub.f32 s4, s4, s5  // residual
vmov.f32 s7, s6
vfms.f32 s6, s8, s4
vfms.f32 s7, s9, s4
vmov {one}, {other}, s6, s7
