//! A narrative is lines of 35 characters in MT, and running text in XML.
//!
//! ```
//! use isotailor_mt::narrative;
//!
//! let lines = narrative::wrap("MSG REJECTED. BIC AND SEME NOT UNIQUE");
//! assert_eq!(lines, "MSG REJECTED. BIC AND SEME NOT UNIQ\nUE");
//! assert_eq!(narrative::join(&lines), "MSG REJECTED. BIC AND SEME NOT UNIQUE");
//! ```

const WIDTH: usize = 35;

/// A full line runs on into the next, and a shorter one ends there.
pub fn join(lines: &str) -> String {
    let lines = lines.split_inclusive('\n');
    lines
        .map(|line| line.strip_suffix('\n').filter(|it| it.len() == WIDTH).unwrap_or(line))
        .collect()
}

/// Breaks `text` into lines. [`join`] gives it back, except that a line break after a full line or
/// at the end is lost, and one is added where a line ends early to keep `:` or `-` off the next.
pub fn wrap(text: &str) -> String {
    let mut lines = Vec::new();
    for mut rest in text.lines() {
        while rest.len() > WIDTH {
            // A line that started with one of these would start a field, or end the message.
            let may_break =
                |at: &usize| rest.get(*at..).is_some_and(|it| !it.starts_with([':', '-']));
            let Some(at) = (1..=WIDTH).rev().find(may_break) else { break };
            let line;
            (line, rest) = rest.split_at(at);
            lines.push(line);
        }
        lines.push(rest);
    }
    lines.join("\n")
}
