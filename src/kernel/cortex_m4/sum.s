// sum_and_excess of four operands. It leaves them in s2 to s5, the excess in s6 and the sum in s7.
vmov s2, s3, {x}, {y}
vmov s4, s5, {z}, {w}
vmul.f32 s6, s3, s3  // y_squared
vmov.f32 s7, s6
vfma.f32 s7, s2, s2  // sum
vsub.f32 s6, s7, s6  // x_part
vsub.f32 s8, s7, s6  // y_part
vfms.f32 s6, s2, s2
vfms.f32 s8, s3, s3
vadd.f32 s6, s6, s8  // excess
vmov.f32 s8, s7
vfma.f32 s8, s4, s4  // sum
vsub.f32 s9, s8, s7  // z_part
vsub.f32 s10, s8, s9 // other_part
vfms.f32 s9, s4, s4
vsub.f32 s10, s10, s7
vadd.f32 s9, s9, s10
vadd.f32 s6, s6, s9  // excess
vmov.f32 s7, s8
vfma.f32 s7, s5, s5  // sum
vsub.f32 s9, s7, s8  // z_part
vsub.f32 s10, s7, s9 // other_part
vfms.f32 s9, s5, s5
vsub.f32 s10, s10, s8
vadd.f32 s9, s9, s10
vadd.f32 s6, s6, s9  // excess
