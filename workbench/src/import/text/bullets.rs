//! Finds the bullets that hold a guideline's statements: `on ID/Path` with lines below it, or
//! `This element(ID/Path) is removed.` The bullet's own mark can be any character, or lost.

use super::pages::Line;

/// What follows a statement without being part of it.
const ENDS: [&str; 6] = [
    "XML Tag:",
    "Definition:",
    "Usage Guideline details",
    "Used in element",
    "Index Message",
    "M Mandatory - ",
];
/// No path is wrapped over more lines than this.
const MOST_WRAPS: usize = 8;

pub(super) struct Bullet<'t> {
    pub line: usize,
    /// Business names below the message's root.
    pub path: String,
    /// What follows the path in `This element(…)`, such as `is removed.`
    pub verdict: Option<String>,
    pub body: Vec<&'t str>,
}

/// The id of the message that the text is about.
pub(super) fn message_id(text: &str) -> Option<&str> {
    let in_summary = || {
        let words = text.split_once("restricts the")?.1.split_whitespace();
        words.take(1).find(|word| is_id(word))
    };
    let in_bullet = || text.lines().filter_map(|line| opening(line.trim())).next();
    in_summary().or_else(|| in_bullet().map(|opening| opening.id))
}

fn is_id(word: &str) -> bool {
    let parts: Vec<_> = word.splitn(5, '.').collect();
    let digits =
        |part: &str, count| part.len() == count && part.bytes().all(|b| b.is_ascii_digit());
    matches!(parts[..], [area, a, b, c] if area.len() >= 4 && digits(a, 3) && digits(b, 3) && digits(c, 2))
}

struct Opening<'t> {
    is_sentence: bool,
    id: &'t str,
    rest: &'t str,
}

fn opening(line: &str) -> Option<Opening<'_>> {
    let unmarked = line.split_once(' ').filter(|(mark, _)| mark.chars().count() == 1);
    let line = unmarked.map_or(line, |(_, rest)| rest.trim_start());
    let sentence = line.strip_prefix("This element").and_then(|r| r.trim_start().strip_prefix('('));
    let (id, rest) = sentence.or_else(|| line.strip_prefix("on "))?.split_once('/')?;
    // An id that OCR has damaged still opens a statement.
    let is_near_id = !id.contains(' ') && id.matches(['.', ',']).count() == 3;
    is_near_id.then_some(Opening { is_sentence: sentence.is_some(), id, rest })
}

pub(super) fn read(lines: &[Line]) -> Vec<Bullet<'_>> {
    let starts: Vec<_> = lines
        .iter()
        .enumerate()
        .filter_map(|(at, line)| Some((at, opening(&line.text)?)))
        .collect();
    let ends = starts.iter().skip(1).map(|(at, _)| *at).chain([lines.len()]);
    let bullets = starts.iter().zip(ends);
    bullets
        .map(|((at, opening), end)| bullet(lines[*at].number, opening, &lines[at + 1..end]))
        .collect()
}

fn bullet<'t>(line: usize, opening: &Opening<'_>, mut below: &'t [Line]) -> Bullet<'t> {
    let mut text = opening.rest.to_owned();
    for _ in 0..MOST_WRAPS {
        let Some((next, rest)) = below.split_first() else {
            break;
        };
        let goes_on = if opening.is_sentence {
            !text.ends_with('.') && !text.ends_with("removed") && !is_end(next)
        } else {
            text.ends_with(['-', '/']) && !next.text.contains([' ', ':'])
                || next.text.starts_with('/')
        };
        if !goes_on {
            break;
        }
        unwrap(&mut text, &next.text);
        below = rest;
    }
    let (path, verdict) = match text.split_once(')') {
        Some((path, verdict)) if opening.is_sentence => (path, Some(verdict.trim().into())),
        _ => (text.as_str(), opening.is_sentence.then(String::new)),
    };
    let mut end = below.iter().position(is_end).unwrap_or(below.len());
    // A heading that lost its number is the lone word above a tag or a definition.
    if end > 1
        && below.get(end).is_some_and(|next| !next.is_heading)
        && is_name(&below[end - 1].text)
    {
        end -= 1;
    }
    let body = below[..end].iter().map(|line| line.text.as_str()).collect();
    Bullet { line, path: path.replace(' ', ""), verdict, body }
}

/// Adds a line to a text, and mends a word that a hyphen split.
pub(super) fn unwrap(text: &mut String, next: &str) {
    match text.strip_suffix('-') {
        Some(start) if start.ends_with(char::is_alphanumeric) => drop(text.pop()),
        _ if text.is_empty() => {}
        _ => text.push(' '),
    }
    text.push_str(next);
}

fn is_end(line: &Line) -> bool {
    line.is_heading || ENDS.iter().any(|end| line.text.starts_with(end))
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_uppercase) && text.chars().all(char::is_alphanumeric)
}
