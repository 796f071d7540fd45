//! Turns a client's MT565 into a CAIN, and asks what DTC would answer to it.
//!
//! Run it with `cargo run --example mt565_to_cain`.

use std::error::Error;

use dtcc_ca_sr2025::{cain, runtime::Message};
use isotailor_mt::{Converter, Layouts, Reader};
use isotailor_preflight::{Verdict, dtc};

const ELECTION: &str = include_str!("../../mt/examples/instruction.mt565");
const ANNOUNCEMENT: &str = include_str!("../../preflight/examples/dividend/1-announcement.xml");
const BALANCE: &str = include_str!("../../preflight/examples/dividend/2-balance.xml");

/// The CAIN, and DTC's answer to it.
pub fn forward() -> Result<(String, Verdict), Box<dyn Error>> {
    let election = Reader::new(&Layouts, ELECTION.as_bytes()).next().ok_or("no message")??;
    let converted = Converter::new(<cain::Message as Message>::validator()).to_xml(&election);
    let instruction = converted.text.ok_or_else(|| converted.report.to_string())?;

    let mut log = dtc::Log::new();
    for (name, xml) in [("CANO", ANNOUNCEMENT), ("CANO-E", BALANCE), ("CAIN", &instruction)] {
        log.read(name, xml.as_bytes())?;
    }
    let verdict = log.replay(&dtc::Facts::default()).verdicts().next().ok_or("no instruction")?;
    Ok((instruction, verdict))
}

#[cfg_attr(test, allow(dead_code))]
fn main() -> Result<(), Box<dyn Error>> {
    let (instruction, verdict) = forward()?;
    println!("{instruction}{}: {}", verdict.id, verdict.status);
    Ok(())
}
