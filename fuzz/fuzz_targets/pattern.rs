//! The first line is a pattern, and each other line a text. A pattern means the same within a
//! larger one, where a counted class needs an automaton.
#![no_main]

use isotailor_runtime::Pattern;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut lines = text.split('\n');
    let source = lines.next().unwrap_or_default();
    let Ok(alone) = Pattern::new(source) else { return };
    let Ok(within) = Pattern::new(&format!("({source})!")) else { return };
    for line in lines {
        assert_eq!(alone.matches(line), within.matches(&format!("{line}!")), "{line}");
    }
});
