//! Seeded numbers for the unit tests (SplitMix64). A crate for this would end offline builds.

pub struct Random(pub u64);

impl Random {
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    pub fn below(&mut self, end: u32) -> u32 {
        (self.word() % u64::from(end)) as u32
    }

    /// A number in [1, 4), with 126 fraction bits.
    pub fn radicand(&mut self) -> u128 {
        loop {
            let bits = u128::from(self.word()) << 64 | u128::from(self.word());
            if bits >> 126 != 0 {
                return bits;
            }
        }
    }
}
