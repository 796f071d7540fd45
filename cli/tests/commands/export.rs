use crate::{CAIN, Desk};

#[test]
fn xsds_for_header_and_extension_are_written_beside_out_and_named() {
    let desk = Desk::new();
    let run = desk.run(&format!("export {CAIN} --to xsd --out xsd/cain.xsd")).exits(0);
    let files: Vec<_> = run.out.lines().map(|line| line.split(':').next().unwrap()).collect();
    let parts = ["", "head.001.001.02.", "supl.008.001.07.", "all."];
    assert_eq!(files, parts.map(|part| format!("xsd/cain.{part}xsd")));
    assert!(files.iter().all(|file| desk.read(file).ends_with("</xs:schema>\n")));

    let printed = desk.run(&format!("export {CAIN} --to xsd")).exits(0).complains("--out");
    assert_eq!(printed.out, desk.read("xsd/cain.xsd"));
}

#[test]
fn html_and_json_schema_are_one_file_each() {
    let desk = Desk::new();
    desk.run(&format!("export {CAIN} --to html --out cain.html")).exits(0).prints("cain.html");
    assert!(desk.read("cain.html").starts_with("<!doctype html>"));
    let run = desk.run(&format!("export {CAIN} --to json-schema")).exits(0);
    let schema: serde_json::Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(schema["properties"]["guideline"]["const"], CAIN);
}

#[test]
fn a_wrong_guideline_target_or_file_is_status_2() {
    let desk = Desk::new().with("folder/file", "");
    desk.run("export absent.toml --to xsd").exits(2).complains("absent.toml");
    desk.run(&format!("export {CAIN} --to pdf")).exits(2).complains("json-schema");
    desk.run(&format!("export {CAIN} --to xsd --out folder")).exits(2).complains("name of a file");
    desk.run(&format!("export {CAIN} --to xsd --out folder/file/a.xsd"))
        .exits(2)
        .complains("folder/file");
}
