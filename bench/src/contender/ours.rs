//! isotailor, through a generated crate: schema, guideline and rules, on the bytes as they are.

use std::{convert::Infallible, hint::black_box, ops::ControlFlow};

use anyhow::{Result, bail, ensure};
use dtcc_ca_sr2022::{
    AnyMessage, cain, cais, cano, cast,
    runtime::{self, Batch, Layout, Reader, Reading, Report, typed::Release},
};

use super::{Contender, writing::writing};
use crate::{
    measure::Trial,
    workload::{Fault, Kind, Message, Style, Workload},
};

pub fn trials<'a>(workload: &'a Workload, sample: &[Message]) -> Result<Vec<Trial<'a>>> {
    let mut trials = vec![
        validation(Contender::Validate, workload),
        Trial::new(Contender::Read, workload.text.len(), || read(workload)),
    ];
    if workload.style != Style::Prefixed {
        let layout = match workload.style {
            Style::Indented => Layout::default(),
            _ => Layout::default().compact(),
        };
        let messages = Batch::<AnyMessage>::from_bytes(workload.text_of(sample).as_bytes())
            .map(|read| Ok(read?.message))
            .collect::<Result<_>>()?;
        let write = move |message: &_| Ok([write(message, layout)?.into_bytes()]);
        trials.push(writing(Contender::Write, workload, sample, messages, write)?);
    }
    Ok(trials)
}

pub fn validation(contender: Contender, workload: &Workload) -> Trial<'_> {
    Trial::new(contender, workload.text.len(), || validate(workload))
}

/// A clean batch on two threads.
pub fn two_cores(batch: &Workload) -> Trial<'_> {
    Trial::new(Contender::TwoCores, batch.text.len(), || {
        let mut clean = 0;
        let count = |clean: &mut usize, reading: Reading<'_>| {
            *clean += usize::from(reading.report().findings().is_empty());
        };
        let reader = Reader::from_bytes(AnyMessage::catalog(), batch.text.as_bytes());
        let ControlFlow::Continue(()) = reader.in_parallel(2, count, |run| {
            clean += run;
            ControlFlow::<Infallible>::Continue(())
        })?;
        ensure!(clean == batch.messages.len(), "it accepts only {clean} messages");
        Ok(())
    })
}

fn validate(workload: &Workload) -> Result<()> {
    if workload.traffic.is_batch() {
        let mut reader = Reader::from_bytes(AnyMessage::catalog(), workload.text.as_bytes());
        let mut expected = workload.messages.iter();
        while let Some(reading) = reader.next_message() {
            judge(expected.next(), reading?.report())?;
        }
        ensure!(expected.len() == 0, "it missed {} messages", expected.len());
        return Ok(());
    }
    workload.texts().try_for_each(|(message, xml)| {
        let report = match message.kind {
            Kind::Instruction => cain::Message::validate(xml),
            Kind::Status => cais::Message::validate(xml),
            Kind::Announcement => cano::Message::validate(xml),
            Kind::Statement => cast::Message::validate(xml),
        };
        judge(Some(message), &report)
    })
}

/// A clean message must not even have a warning, and a faulty one must have its kind of error.
fn judge(message: Option<&Message>, report: &Report) -> Result<()> {
    let Some(message) = message else { bail!("it found a message too many: {report}") };
    let expected = message.fault.map(|fault| match fault {
        Fault::Value | Fault::Structure => runtime::Kind::Schema,
        Fault::Guideline => runtime::Kind::Guideline,
        Fault::Rule => runtime::Kind::Rule,
    });
    let is_right = match expected {
        Some(kind) => report.errors().any(|finding| finding.kind() == kind),
        None => report.findings().is_empty(),
    };
    ensure!(is_right, "the message at byte {} is misjudged: {report}", message.whole.start);
    Ok(())
}

fn read(workload: &Workload) -> Result<()> {
    if workload.traffic.is_batch() {
        let mut expected = workload.messages.iter();
        for read in Batch::<AnyMessage>::from_bytes(workload.text.as_bytes()) {
            judge(expected.next(), &black_box(read?).report)?;
        }
        ensure!(expected.len() == 0, "it missed {} messages", expected.len());
        return Ok(());
    }
    for (message, xml) in workload.texts() {
        match message.kind {
            Kind::Instruction => drop(black_box(cain::Message::parse(xml)?)),
            Kind::Status => drop(black_box(cais::Message::parse(xml)?)),
            Kind::Announcement => drop(black_box(cano::Message::parse(xml)?)),
            Kind::Statement => drop(black_box(cast::Message::parse(xml)?)),
        }
    }
    Ok(())
}

fn write(message: &AnyMessage, layout: Layout<'_>) -> Result<String> {
    Ok(match message {
        AnyMessage::Cain(message) => message.to_xml_with(layout)?,
        AnyMessage::Cais(message) => message.to_xml_with(layout)?,
        AnyMessage::Cano(message) => message.to_xml_with(layout)?,
        AnyMessage::Cast(message) => message.to_xml_with(layout)?,
        _ => bail!("it read a message that no workload has"),
    })
}
