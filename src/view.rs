//! Where numbers lie in memory. These are raw pointers, since a result may overwrite an operand and
//! the user's arrays need not be aligned.

use crate::hw::{Simd, offset_barrier, read, write};
use core::mem::MaybeUninit;

/// The addresses that lie `stride` places apart from `first` on. It promises nothing about them.
#[derive(Clone, Copy)]
pub struct Strided<E> {
    pub first: *const E,
    pub stride: isize,
}

impl<E> Strided<E> {
    #[inline]
    pub fn new(first: *const E, stride: isize) -> Self {
        Self { first, stride }
    }

    #[inline]
    pub fn at(&self, index: usize) -> *const E {
        self.first.wrapping_offset((index as isize).wrapping_mul(self.stride))
    }
}

/// Numbers at one stride, all of which can be read.
#[derive(Clone, Copy)]
pub struct Vector<E> {
    numbers: Strided<E>,
    count: usize,
}

impl<E: Copy> Vector<E> {
    /// # Safety
    /// The first `count` addresses must hold numbers for as long as the vector is used.
    #[inline]
    pub unsafe fn new(numbers: Strided<E>, count: usize) -> Self {
        Self { numbers, count }
    }

    #[inline]
    pub fn numbers(self) -> Strided<E> {
        self.numbers
    }

    #[inline]
    pub fn count(self) -> usize {
        self.count
    }

    #[inline]
    pub fn get(self, index: usize) -> Option<E> {
        // SAFETY: a vector's numbers can be read.
        (index < self.count).then(|| unsafe { read(self.numbers.at(index)) })
    }

    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = E> + Clone {
        // SAFETY: a vector's numbers can be read.
        (0..self.count).map(move |index| unsafe { read(self.numbers.at(index)) })
    }

    /// The same numbers, from the other end if that makes them contiguous.
    #[inline]
    pub fn forwards(mut self) -> Self {
        if self.numbers.stride == -1 {
            self.numbers = Strided::new(self.numbers.at(self.count.wrapping_sub(1)), 1);
        }
        self
    }

    /// The matrix of this one vector.
    #[inline]
    pub fn as_matrix(self) -> Matrix<E> {
        // SAFETY: its numbers are the vector's.
        unsafe { Matrix::new(self.numbers.first, self.count, self.numbers.stride, 0, 1) }
    }

    /// The register at this index, if the numbers are contiguous and reach its end.
    #[cfg_attr(optimised, inline(always))]
    pub fn register<V: Simd>(self, index: usize) -> Option<V> {
        let last = self.count.checked_sub(size_of::<V>() / size_of::<E>())?;
        if self.numbers.stride != 1 || index > last {
            return None;
        }
        // SAFETY: the register's bytes are those of some of the numbers.
        Some(unsafe { V::load(self.numbers.first.add(index).cast()) })
    }

    /// Removes up to `count` numbers from the front, and returns them.
    #[inline]
    pub fn take(&mut self, count: usize) -> Self {
        let front = Self { count: count.min(self.count), ..*self };
        self.numbers.first = self.numbers.at(front.count);
        self.count -= front.count;
        front
    }

    /// Copies the numbers to the start of `buffer`, and returns the copy. It writes whole registers
    /// of the size of `V`, since a load that spans several recent stores must wait for them all.
    /// Zeros fill up the last register, and count as part of the copy.
    ///
    /// # Safety
    /// The buffer must have room for those registers, and must outlive the copy.
    #[cfg_attr(optimised, inline(always))]
    pub unsafe fn gather<V: Simd>(mut self, buffer: *mut MaybeUninit<E>) -> Self {
        let lanes = size_of::<V>() / size_of::<E>();
        let (whole, count) = (self.count / lanes, (self.count + lanes - 1) & !(lanes - 1));
        // SAFETY: each register starts before the last number's place, so the buffer has room.
        unsafe {
            for index in 0..whole {
                self.in_register::<V, false>().store(buffer.add(index * lanes).cast());
                self.numbers.first = self.numbers.at(lanes);
            }
            self.count %= lanes;
            if self.count > 0 {
                self.in_register::<V, true>().store(buffer.add(whole * lanes).cast());
            }
            Self::new(Strided::new(buffer.cast(), 1), count)
        }
    }

    /// The bytes of the numbers, and then zeros.
    ///
    /// # Safety
    /// Unless `IS_PARTIAL`, the numbers must fill the register.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn in_register<V: Simd, const IS_PARTIAL: bool>(self) -> V {
        let (mut register, mut offset) = (V::constant(0.0), 0);
        for lane in 0..const { size_of::<V>() / size_of::<E>() } {
            // Without the barrier, the compiler would make a copy through memory of this loop.
            if IS_PARTIAL && lane as isize == offset_barrier(self.count as isize) {
                break;
            }
            // SAFETY: this is one of the numbers, its place is within the register, and any bits
            // make a register.
            unsafe {
                (&raw mut register)
                    .cast::<E>()
                    .add(lane)
                    .write(read(self.numbers.first.offset(offset)))
            };
            // With one counter, a short vector's job has no registers to save.
            offset = offset_barrier(offset.wrapping_add(self.numbers.stride));
        }
        register.barrier()
    }
}

/// `count` vectors of `dimension` numbers, all of which can be read. Number k of vector i is at
/// `first + i·vector_stride + k·stride`.
#[derive(Clone, Copy)]
pub struct Matrix<E> {
    first: *const E,
    dimension: usize,
    stride: isize,
    vector_stride: isize,
    count: usize,
}

impl<E: Copy> Matrix<E> {
    /// # Safety
    /// Those addresses must hold numbers for as long as the matrix is used.
    #[inline]
    pub unsafe fn new(
        first: *const E,
        dimension: usize,
        stride: isize,
        vector_stride: isize,
        count: usize,
    ) -> Self {
        Self { first, dimension, stride, vector_stride, count }
    }

    /// Vectors that follow each other in one array.
    ///
    /// # Safety
    /// As for [`new`](Self::new).
    #[inline]
    pub unsafe fn packed(first: *const E, dimension: usize, count: usize) -> Self {
        // SAFETY: these strides reach just the array.
        unsafe { Self::new(first, dimension, 1, dimension as isize, count) }
    }

    /// The count of vectors.
    #[inline]
    pub fn count(&self) -> usize {
        self.count
    }

    /// The count of numbers in each vector.
    #[inline]
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The addresses along the first vector.
    #[inline]
    pub fn along(&self) -> Strided<E> {
        Strided::new(self.first, self.stride)
    }

    /// The addresses of every vector's number at this position.
    #[inline]
    pub fn across(&self, position: usize) -> Strided<E> {
        Strided::new(self.along().at(position), self.vector_stride)
    }

    #[inline]
    pub fn is_packed(&self) -> bool {
        self.along().stride == 1 && self.vector_stride == self.dimension() as isize
    }

    /// The vector at this index, or an empty one beyond the last.
    #[inline]
    pub fn vector(&self, index: usize) -> Vector<E> {
        Vector {
            numbers: Strided::new(self.across(0).at(index), self.along().stride),
            count: if index < self.count { self.dimension() } else { 0 },
        }
    }

    /// The matrix whose vector k has number k of each of these vectors.
    #[inline]
    pub fn transposed(&self) -> Self {
        Self {
            first: self.first,
            dimension: self.count,
            stride: self.vector_stride,
            vector_stride: self.stride,
            count: self.dimension,
        }
    }

    /// The same vectors in the same order, each of them [forwards](Vector::forwards).
    #[inline]
    pub fn forwards(mut self) -> Self {
        Strided { first: self.first, stride: self.stride } =
            Vector { numbers: self.along(), count: self.dimension }.forwards().numbers;
        self
    }

    /// Removes up to `count` vectors from the front, and returns them.
    #[inline]
    pub fn take(&mut self, count: usize) -> Self {
        let front = Self { count: count.min(self.count), ..*self };
        self.first = self.across(0).at(front.count);
        self.count -= front.count;
        front
    }

    /// [Gathers](Vector::gather) each vector in turn, over the zeros that follow the one before it.
    /// So the copy is packed. Every job shares this code.
    ///
    /// # Safety
    /// The buffer must have room for the numbers and the last zeros, and must outlive the copy.
    #[cfg_attr(optimised, inline(always))]
    pub unsafe fn gather<V: Simd>(&self, buffer: *mut MaybeUninit<E>) -> Self {
        // SAFETY: each vector's place is in the buffer, and the copy is what they have filled.
        unsafe {
            V::apart(
                #[cfg_attr(optimised, inline(always))]
                || {
                    for index in 0..self.count {
                        self.vector(index).gather::<V>(buffer.add(index * self.dimension));
                    }
                },
            );
            Self::packed(buffer.cast(), self.dimension, self.count)
        }
    }
}

/// Contiguous places for results, all of which can be written.
#[derive(Clone, Copy)]
pub struct Results<E> {
    first: *mut E,
    count: usize,
}

impl<E> Results<E> {
    /// With a null pointer there are none.
    ///
    /// # Safety
    /// Any other must have room for `count` results for as long as the view is used. They may
    /// overlap the operands only as the function that gets them says.
    #[inline(always)]
    pub unsafe fn new(first: *mut E, count: usize) -> Self {
        Self { first, count: if first.is_null() { 0 } else { count } }
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn first(&self) -> *mut E {
        self.first
    }

    /// Writes a result, if it has a place.
    #[inline(always)]
    pub fn set(&self, index: usize, result: E) {
        if index < self.count {
            // SAFETY: it has one.
            unsafe { write(self.first.add(index), result) }
        }
    }

    /// Removes up to `count` places from the front, and returns them.
    #[inline(always)]
    pub fn take(&mut self, count: usize) -> Self {
        let front = Self { count: count.min(self.count), ..*self };
        (self.first, self.count) = (self.first.wrapping_add(front.count), self.count - front.count);
        front
    }
}

/// Contiguous numbers, with a place for the result of each.
#[derive(Clone, Copy)]
pub struct Row<E> {
    numbers: *const E,
    results: Results<E>,
}

impl<E: Copy> Row<E> {
    /// # Safety
    /// Both arrays must have `count` numbers for as long as the row is used, and may overlap only
    /// by being the same.
    #[inline(always)]
    pub unsafe fn new(numbers: *const E, first: *mut E, count: usize) -> Self {
        Self { numbers, results: Results { first, count } }
    }

    #[inline(always)]
    pub fn vector(self) -> Vector<E> {
        Vector { numbers: Strided::new(self.numbers, 1), count: self.results.count }
    }

    #[inline(always)]
    pub fn results(self) -> Results<E> {
        self.results
    }

    #[inline(always)]
    pub fn is_in_place(self) -> bool {
        self.numbers == self.results.first
    }
}

/// Rows that follow each other in both arrays.
#[derive(Clone, Copy)]
pub struct Rows<E> {
    first: Row<E>,
    count: usize,
}

impl<E: Copy> Rows<E> {
    /// # Safety
    /// As for one [`Row`] of all their numbers.
    #[inline(always)]
    pub unsafe fn new(numbers: *const E, out: *mut E, dimension: usize, count: usize) -> Self {
        Self { first: Row { numbers, results: Results { first: out, count: dimension } }, count }
    }

    #[inline(always)]
    pub fn one(first: Row<E>) -> Self {
        Self { first, count: 1 }
    }

    #[inline(always)]
    pub fn matrix(&self) -> Matrix<E> {
        // SAFETY: the rows' numbers can be read.
        unsafe { Matrix::packed(self.first.numbers, self.first.results.count, self.count) }
    }

    /// The first row's addresses, from which all the others follow.
    #[inline(always)]
    pub fn addresses(&self) -> (*const E, *mut E) {
        (self.first.numbers, self.first.results.first)
    }

    /// Removes up to `count` rows from the front, and returns them.
    #[inline(always)]
    pub fn front(&mut self, count: usize) -> Self {
        let front = Self { count: count.min(self.count), ..*self };
        let Row { numbers, results } = &mut self.first;
        *numbers = numbers.wrapping_add(front.count * results.count);
        results.first = results.first.wrapping_add(front.count * results.count);
        self.count -= front.count;
        front
    }
}

impl<E: Copy> Iterator for Rows<E> {
    type Item = Row<E>;

    #[inline(always)]
    fn next(&mut self) -> Option<Row<E>> {
        (self.count > 0).then(|| self.front(1).first)
    }
}
