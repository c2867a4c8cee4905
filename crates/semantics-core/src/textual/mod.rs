//! The released form of [`inference`](crate::inference), in which terms cross as text. Nothing new should use it.
//!
//! It works in both directions. `view` shows a dialect's phrases to a program that was written for a release,
//! and `adapter` lets the marker check a dialect that was.
#![allow(deprecated)]

mod adapter;
mod convert;
mod interface;
mod view;

pub use interface::{Answer, Declared, Inference, Phrase, Premises, Start};
