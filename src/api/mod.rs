//! The safe Rust functions.

/// Defines each function of slices for one format, and its twin for another. `F` stands for either.
macro_rules! twins {
    ($one:ty, $other:ty: $($(#[$doc:meta])* fn $name:ident, $twin:ident $parameters:tt -> $result:ty $body:block)*) => {
        pub use {one::*, other::*};

        mod one {
            use super::*;
            type F = $one;
            $($(#[$doc])*
            #[cfg_attr(on_demand, inline)]
            pub fn $name $parameters -> $result $body)*
        }

        mod other {
            use super::*;
            type F = $other;
            $(#[doc = concat!("[`", stringify!($name), "`] for `", stringify!($other), "`, with the same errors.")]
            #[cfg_attr(on_demand, inline)]
            pub fn $twin $parameters -> $result $body)*
        }
    };
}

mod arrays;
mod errors;
mod float16;
mod generic;
mod normalize;
mod norms;
mod number;
mod pair;
#[doc(hidden)]
pub mod raw;
mod slices;
mod sum;
mod variants;

pub use arrays::*;
pub use errors::*;
pub use float16::*;
pub use generic::*;
pub use normalize::*;
pub use norms::*;
pub use number::{Bfloat16, Binary16, Number};
pub use pair::*;
pub use sum::HypotSum;
pub use variants::*;
