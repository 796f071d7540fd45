//! A program written against version 0.1. It is never edited: later versions must still run it.

use std::{error::Error, fs};

use dtcc_ca_sr2022::{AnyMessage, cain};
use isotailor_codegen::{Package, RuntimeSource, Schema};
use isotailor_mt::{Converter, Layouts, Message};
use isotailor_preflight::{Status, cbf, dtc};
use isotailor_runtime::{Kind, Limits, Reader};
use isotailor_workbench::sample::{Sampler, Style};

pub(crate) fn run(folder: &str) -> Result<(), Box<dyn Error>> {
    let read = |name: &str| fs::read_to_string(format!("{folder}/{name}"));

    let mut instruction = cain::Message::parse(read("instruction.xml")?)?;
    assert_eq!(instruction, serde_json::from_str(&read("instruction.jsonl")?)?);
    instruction.account_details = cain::AccountDetails::new("10000042".parse()?);
    let xml = instruction.to_xml_with(&dtcc_ca_sr2022::envelope())?;
    let batch: Vec<_> = AnyMessage::batch(xml.as_bytes()).collect::<Result<_, _>>()?;
    assert!(matches!(batch[0].message, AnyMessage::Cain(_)));

    let profile = isotailor_guidelines::library().profile(&format!("{folder}/firm.toml"))?;
    let validator = profile.to_validator()?;
    assert!(
        validator.validate(Sampler::new(&profile, 0).minimal().to_xml(Style::COMPACT)).is_valid()
    );
    let refused = read("instruction.xml")?;
    let mut reader = Reader::new(&validator, refused.as_bytes()).with_limits(Limits::default());
    let report = reader.next_message().ok_or("no message")??.into_report();
    assert!(
        report.errors().any(|it| (it.kind(), it.supplemental()) == (Kind::Guideline, Some("OURS")))
    );
    assert!(
        Package::new(vec![profile])?.to_crate("firm", &RuntimeSource::Registry)?.files().count()
            > 2
    );

    for (file, id) in [("demo.schema", "demo.001.001.01"), ("MT567.schema", "MT567")] {
        let (stored, schema) = (read(file)?, Schema::from_snapshot(file, &read(file)?)?);
        let members = schema.types().iter().map(|(_, declared)| declared.members.len());
        assert_eq!(schema.id(), id);
        assert_eq!(
            members.sum::<usize>(),
            stored.lines().filter(|it| it.starts_with("  ")).count()
        );
    }

    let mt = read("instruction.mt565")?;
    assert_eq!(Message::parse(&mt)?.message_type(), "MT565");
    let reading =
        isotailor_mt::Reader::new(&Layouts, mt.as_bytes()).next().ok_or("no message")??;
    let target = <cain::Message as isotailor_runtime::Message>::validator();
    assert!(Converter::new(target).to_xml(&reading).text.is_some());

    let mut log = dtc::Log::new();
    for name in ["dtc/1-announcement.xml", "dtc/2-balance.xml", "dtc/3-instructions.xml"] {
        log.read(name, read(name)?.as_bytes())?;
    }
    let facts = dtc::Facts::parse("facts", &read("dtc-facts.toml")?)?;
    assert_eq!(log.replay(&facts).verdicts().next().map(|it| it.status), Some(Status::Accepted));

    let mut log = cbf::Log::new();
    for name in ["cbf/1-announcement.mt564", "cbf/2-instructions.mt565"] {
        log.read(name, read(name)?.as_bytes())?;
    }
    let facts = cbf::Facts::parse("facts", &read("cbf-facts.toml")?)?;
    assert!(log.replay(&facts).answers().next().ok_or("no answer")??.text.contains("IPRC//PACK"));
    Ok(())
}
