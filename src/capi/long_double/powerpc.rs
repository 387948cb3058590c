//! ppc64le's binary128, which is `long double` under `-mabi=ieeelongdouble`. The pair of doubles
//! stays with glibc.

binary128!([u64; 2]);

/// Two operands, or one complex, come in v2 and v3, and the result goes in v2. Stable Rust has no
/// type for those.
macro_rules! adapters {
    ($($name:ident)*) => {$(
        // SAFETY: it finds the table of contents as any entry does, and makes and removes the least
        // frame.
        #[unsafe(naked)]
        #[unsafe(no_mangle)]
        extern "C" fn $name() {
            core::arch::naked_asm!(
                ".cfi_startproc",
                "0: addis 2, 12, .TOC.-0b@ha",
                "addi 2, 2, .TOC.-0b@l",
                concat!(".localentry ", stringify!($name), ", 8"),
                "mflr 0; std 0, 16(1); stdu 1, -32(1)",
                ".cfi_def_cfa_offset 32; .cfi_offset lr, 16",
                "mfvsrd 4, 34; xxswapd 0, 34; mfvsrd 3, 0",
                "mfvsrd 6, 35; xxswapd 0, 35; mfvsrd 5, 0",
                "bl {hypot}; nop",
                "mtvsrd 34, 4; mtvsrd 0, 3; xxmrghd 34, 34, 0",
                "addi 1, 1, 32",
                ".cfi_def_cfa_offset 0",
                "ld 0, 16(1); mtlr 0; blr",
                ".cfi_endproc",
                hypot = sym quad_hypot,
            )
        }
    )*};
}

adapters!(hypotf128 hypotf64x __hypotf128_finite __hypotieee128 cabsf128 cabsf64x __cabsieee128);
