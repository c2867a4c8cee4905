//! Files of rules.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| whilst_fuzz::rules(bytes));
