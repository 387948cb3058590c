// The rest of point_ends, after sum.s. It stores the ends of the norm, and then those of each quotient.
vldmia {constants}, {{s8, s9, s10, s11, s12}}
vsqrt.f32 s14, s7       // root
vdiv.f32 s8, s8, s7     // half_inverse
vmov.f32 s13, s7
vfms.f32 s13, s14, s14
vsub.f32 s6, s6, s13    // residual
vmul.f32 s13, s8, s14   // slope
vadd.f32 s15, s13, s13  // high
vfms.f32 s9, s14, s15
vfma.f32 s9, s6, s8     // shortfall
vadd.f32 s10, s9, s10
vadd.f32 s11, s9, s11
vmul.f32 s10, s10, s15  // above
vmul.f32 s11, s11, s15  // below
vmov.f32 s8, s6
vfms.f32 s8, s7, s12
vfma.f32 s6, s7, s12
vmov.f32 s7, s6
vmov.f32 s6, s14
vfms.f32 s6, s8, s13
vfms.f32 s14, s7, s13
vmov.f32 s7, s14
vstmia {ends}!, {{s6, s7}}
vmul.f32 s6, s2, s10
vmul.f32 s7, s2, s11
vfma.f32 s6, s2, s15
vfma.f32 s7, s2, s15
vstmia {ends}!, {{s6, s7}}
vmul.f32 s6, s3, s10
vmul.f32 s7, s3, s11
vfma.f32 s6, s3, s15
vfma.f32 s7, s3, s15
vstmia {ends}!, {{s6, s7}}
vmul.f32 s6, s4, s10
vmul.f32 s7, s4, s11
vfma.f32 s6, s4, s15
vfma.f32 s7, s4, s15
vstmia {ends}!, {{s6, s7}}
vmul.f32 s6, s5, s10
vmul.f32 s7, s5, s11
vfma.f32 s6, s5, s15
vfma.f32 s7, s5, s15
vstmia {ends}!, {{s6, s7}}
