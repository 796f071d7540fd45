//! `isotailor import` as a user runs it, on a PDF made here.

use std::{
    fs,
    io::{self, Write},
    path::Path,
    process::{Command, Output},
};

const GUIDE: &[&str] = &[
    "This Usage Guideline restricts the seev.033.002.12 message.",
    "Removed elements          2",
    "5.1     ChangeInstructionIndicator",
    "*   This element(seev.033.002.12/ChangeInstruction-",
    "Indicator) is removed.",
];

/// One page with `lines` in Helvetica.
fn pdf(lines: &[&str]) -> String {
    let escaped = lines.iter().map(|line| line.replace('(', "\\(").replace(')', "\\)"));
    let shown: String = escaped.map(|line| format!("({line}) ' ")).collect();
    let content = format!("BT /F 10 Tf 14 TL 50 800 Td {shown}ET");
    let objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Contents 4 0 R /Resources << /Font << /F 5 0 R >> >> >>",
        &format!("<< /Length {} >>\nstream\n{content}\nendstream", content.len()),
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>",
    ];
    let (mut pdf, mut offsets) = (String::from("%PDF-1.4\n"), String::new());
    for (number, object) in (1..).zip(objects) {
        offsets += &format!("{:010} 00000 n \n", pdf.len());
        pdf += &format!("{number} 0 obj\n{object}\nendobj\n");
    }
    let start = pdf.len();
    format!(
        "{pdf}xref\n0 6\n0000000000 65535 f \n{offsets}trailer\n<< /Size 6 /Root 1 0 R >>\nstartxref\n{start}\n%%EOF\n"
    )
}

fn import(folder: &Path, content: &str, out: &str) -> Command {
    fs::write(folder.join("guide"), content).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_isotailor"));
    command.current_dir(folder).args(["import", "guide", "--out", out]);
    command
}

fn assert_ends(output: io::Result<Output>, status: i32, words: &str) {
    let output = output.unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(printed.contains(words), "{printed}");
    assert_eq!(output.status.code(), Some(status), "{printed}");
}

#[test]
fn a_pdf_is_imported_through_its_text() {
    if Command::new("pdftotext").arg("-v").output().is_err() {
        return writeln!(io::stderr(), "skipped a_pdf_is_imported: pdftotext is absent").unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    let run = |content: &str| import(folder.path(), content, "new/ours.toml").output();
    assert_ends(run(&pdf(GUIDE)), 0, "restricted elements: 1,");
    assert_ends(run(&pdf(&[])), 2, "holds no text");
    assert_ends(run("%PDF-1.4 and no more"), 2, "damaged");
    let written = fs::read_to_string(folder.path().join("new/ours.toml")).unwrap();
    assert!(written.ends_with("\"ChngInstrInd\" = { removed = true, source = \"Section 5.1\" }\n"));
}

#[test]
fn without_pdftotext_a_pdf_says_what_to_install() {
    let folder = tempfile::tempdir().unwrap();
    let output =
        import(folder.path(), &pdf(GUIDE), "ours.toml").env("PATH", folder.path()).output();
    assert_ends(output, 2, "poppler-utils");
    assert!(!folder.path().join("ours.toml").exists());
}

#[test]
fn a_statement_that_is_left_over_gives_status_1_and_a_guideline_that_loads() {
    let folder = tempfile::tempdir().unwrap();
    let text = GUIDE.join("\n").replace("ChangeInstruction-", "Unknown-");
    assert_ends(import(folder.path(), &text, "ours.toml").output(), 1, "guide:4: unplaced:");
    let written = folder.path().join("ours.toml");
    assert!(fs::read_to_string(&written).unwrap().contains("#   UnknownIndicator"));
    isotailor_guidelines::library().profile(written.to_str().unwrap()).unwrap();
}

#[test]
fn the_source_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    assert_ends(import(folder.path(), &GUIDE.join("\n"), "./guide").output(), 2, "would overwrite");
}
