//! NumPy's way to address an array.

/// The elements that lie `stride` bytes apart from `first` on, to read or to write.
#[derive(Clone, Copy)]
pub struct Bytes {
    pub first: *mut u8,
    pub stride: isize,
}

impl Bytes {
    pub fn at(self, index: usize) -> *mut u8 {
        self.first.wrapping_offset(index as isize * self.stride)
    }

    /// The elements that lie this many bytes further on.
    pub fn shifted(self, bytes: isize) -> Self {
        Self { first: self.first.wrapping_offset(bytes), ..self }
    }
}
