//! Floating-point arithmetic on any register, which either proves its result or leaves it
//! *undecided*. No kernel touches memory. docs/error-bound.md explains the proof, which `proof` makes
//! from this code.

// Each of these names only those above it.
pub mod bits;
pub mod products;

#[macro_use]
pub mod pair;

/// The sum of a vector's squares, and its root.
pub mod sum {
    pub mod cascade;
    pub mod narrow;
    pub mod passes;
    pub mod root;
    pub mod squares;
}

/// The numbers of a point or of a longer vector, each over their norm.
pub mod quotient {
    pub mod point;
    pub mod vector;
}

#[cfg(cpu = "cortex_m_single")]
pub mod cortex_m4;
