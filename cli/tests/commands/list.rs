use crate::{CAIN, Desk};

#[test]
fn each_built_in_guideline_has_a_line_with_its_message_and_title() {
    let run = Desk::new().run("list").exits(0);
    assert_eq!(run.out.lines().count(), isotailor_guidelines::library().guideline_names().count());
    let line = run.out.lines().find(|line| line.starts_with(CAIN)).unwrap();
    assert!(line.contains(" seev.033.002.12 ") && line.contains("(CAIN)"), "{line}");
}
