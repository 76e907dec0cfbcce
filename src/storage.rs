//! Arrays and numbers whose size depends on the chip. A generic array cannot take its length from
//! a trait's constant, so traits name whole types instead.

use core::{fmt::Debug, hash::Hash};

/// `[T; N]`, for any `N`.
pub trait Array<T>: Copy + Debug + Eq + Hash + Send + Sync + Unpin + 'static {
    const LEN: usize;
    const ZEROS: Self;

    fn items(&self) -> &[T];
    fn items_mut(&mut self) -> &mut [T];
    fn flatten(arrays: &[Self]) -> &[T];
    fn flatten_mut(arrays: &mut [Self]) -> &mut [T];
}

/// An unsigned number that is no wider than it has to be.
pub trait Number: Copy + Debug + Eq + Hash + Send + Sync + Unpin + 'static {
    const ZERO: Self;

    /// `value` must fit.
    fn new(value: u32) -> Self;
    fn get(self) -> u32;
}

impl<T: Number, const N: usize> Array<T> for [T; N] {
    const LEN: usize = N;
    const ZEROS: Self = [T::ZERO; N];

    fn items(&self) -> &[T] {
        self
    }

    fn items_mut(&mut self) -> &mut [T] {
        self
    }

    fn flatten(arrays: &[Self]) -> &[T] {
        arrays.as_flattened()
    }

    fn flatten_mut(arrays: &mut [Self]) -> &mut [T] {
        arrays.as_flattened_mut()
    }
}

macro_rules! numbers {
    ($($type:ty),+) => {$(
        impl Number for $type {
            const ZERO: Self = 0;

            fn new(value: u32) -> Self {
                value as Self
            }

            fn get(self) -> u32 {
                self.into()
            }
        }
    )+};
}

numbers!(u8, u16, u32);
