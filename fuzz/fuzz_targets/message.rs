//! Any bytes give reports, and are valid as a stream exactly if they are valid in memory.
#![no_main]

use std::io::Read;

use isotailor_fuzz::{VALIDATOR, readings};
use isotailor_runtime::Reader;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let whole = readings(Reader::from_bytes(&*VALIDATOR, bytes));
    let cut = bytes.iter().map(|byte| usize::from(*byte)).sum::<usize>() % (bytes.len() + 1);
    let streamed = readings(Reader::new(&*VALIDATOR, bytes[..cut].chain(&bytes[cut..])));
    if [&whole, &streamed].iter().any(|all| all.iter().all(|(report, _)| report.is_valid())) {
        assert_eq!(whole, streamed);
    }
});
