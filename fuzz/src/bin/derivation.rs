//! Written trees and sequences of steps.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| whilst_fuzz::derivation(bytes));
