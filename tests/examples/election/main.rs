//! Reads an announcement and a balance, elects an option with two wires, and cancels that again.
//!
//! ```text
//! cargo run -p isotailor-tests --example election -- sr2022 tests/examples/election/sr2022.xml
//! ```
//!
//! The program is `program.rs`. `releases.rs` compiles that one file against each release.

mod releases;

use std::{error::Error, fs::File, io};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let run = match arguments.first().map(String::as_str) {
        Some("sr2022") if arguments.len() == 2 => releases::sr2022::program::run,
        Some("sr2025") if arguments.len() == 2 => releases::sr2025::program::run,
        _ => return Err("usage: election sr2022|sr2025 FILE".into()),
    };
    let [instruction, cancellation] = run(&mut File::open(&arguments[1])?, &mut io::stderr())?;
    print!("{instruction}{cancellation}");
    Ok(())
}
