//! Describes the machine that the figures come from.

use std::{env::consts, fs, process::Command, thread};

use crate::contender::validators;

pub fn description() -> String {
    let processor = fact("/proc/cpuinfo", "model name").unwrap_or_else(|| consts::ARCH.into());
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let rustc = Command::new("rustc").arg("--version").output();
    let rustc = rustc.map(|output| String::from_utf8_lossy(&output.stdout).into_owned());
    let rustc = rustc.as_deref().map_or("rustc", str::trim);
    format!("{processor}, {cores} cores, {}. {rustc}, {}.", consts::OS, validators::versions())
}

/// The value of a `name: value` line in one of Linux's /proc files.
pub fn fact(file: &str, name: &str) -> Option<String> {
    let text = fs::read_to_string(file).ok()?;
    let mut facts = text.lines().filter_map(|line| line.split_once(':'));
    facts.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim().into())
}
