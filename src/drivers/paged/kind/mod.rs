//! What the driver needs to know about a kind of matrix chip, with one trait for each job.
//!
//! A new kind is written in this order: its [`RegisterMap`], its [`Sequences`], any [`SendOrder`]
//! of its own, and then, for panels, its [`Painting`] and its [`Load`].

mod fault_test;
mod load;
mod order;
mod painting;
pub(super) mod register_map;
mod sequences;

pub(crate) use fault_test::{FaultTest, TestPlan};
pub(crate) use load::Load;
pub(crate) use order::{Due, Order, SendOrder};
pub(crate) use painting::Painting;
pub(crate) use register_map::{Map, RegisterMap, Reset};
pub(crate) use sequences::{Canary, Extent, Sequences, Start, StartConfig};

/// A kind of matrix chip.
pub trait Kind: Sequences + SendOrder + Painting + Load {}

impl<S: Sequences + SendOrder + Painting + Load> Kind for S {}
