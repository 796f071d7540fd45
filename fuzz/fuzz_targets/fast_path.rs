//! The fast path changes neither a report nor what is read.
#![no_main]

use isotailor_fuzz::{VALIDATOR, readings};
use isotailor_runtime::Reader;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let reader = || Reader::from_bytes(&*VALIDATOR, bytes);
    assert_eq!(readings(reader()), readings(reader().without_fast_path()));
});
