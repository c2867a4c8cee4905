//! Programs of `lambda-w`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| whilst_fuzz::program("lambda-w", bytes));
