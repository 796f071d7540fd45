//! How commands end when their output fails, or their input is past a limit.

use std::{fs::File, process::Stdio};

use crate::{Desk, INSTRUCTION};

const PRINTING: [&str; 9] = [
    "completions bash",
    "guideline-schema",
    "list",
    "validate good.xml",
    "validate --format json good.xml",
    "convert --to json good.xml",
    "sample dtcc/sr2022/cain",
    "export dtcc/sr2022/cain --to json-schema",
    "explain dtcc/sr2022/cain SfkpgAcct",
];

/// The exit status and standard error.
fn printing_to(output: Stdio, arguments: &str) -> (Option<i32>, String) {
    let desk = Desk::new().with("good.xml", INSTRUCTION);
    let mut command = desk.command(env!("CARGO_BIN_EXE_isotailor"));
    let ended = command.args(arguments.split(' ')).stdout(output).output().unwrap();
    (ended.status.code(), String::from_utf8(ended.stderr).unwrap())
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    for arguments in PRINTING {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(printing_to(writer.into(), arguments), (Some(2), String::new()), "{arguments}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_named() {
    for arguments in PRINTING {
        let full = File::options().write(true).open("/dev/full").unwrap();
        let (status, complaint) = printing_to(full.into(), arguments);
        assert_eq!(status, Some(2), "{arguments}");
        assert!(complaint.contains("No space left"), "{arguments}: {complaint}");
    }
}

#[test]
fn a_limit_can_be_changed() {
    let guideline = "format = 1\nextends = 'dtcc/sr2022/cain'";
    let desk = Desk::new().with("good.xml", INSTRUCTION).with("firm.toml", guideline);
    desk.run("validate --limit depth=3 good.xml").exits(1).prints("over 3 levels");
    let small = desk.run("validate --limit guideline-bytes=9 --guideline firm.toml good.xml");
    small.exits(2).complains("limit of 9 bytes");
    desk.run("validate --limit dept=3 good.xml").exits(2).complains("did you mean depth?");
    desk.run("validate --limit depth=deep good.xml").exits(2).complains("depth=256");
}
