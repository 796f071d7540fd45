//! The doc comments of generated code. A user's text stays text in them: it makes no link, list,
//! HTML or doctest.

use isotailor_runtime::tables::{Content, Facets, Member, Restriction, Types};
use proc_macro2::TokenStream;
use quote::quote;

const WIDTH: usize = 88;

/// Remarks on a definition or field, each with the places that it holds at.
#[derive(Clone, Default)]
pub(super) struct Notes {
    places: usize,
    remarks: Vec<(String, Vec<String>)>,
}

impl Notes {
    pub(super) fn add(&mut self, path: &str, remarks: Vec<String>) {
        self.places += 1;
        for remark in remarks {
            match self.remarks.iter_mut().find(|(known, _)| *known == remark) {
                Some((_, paths)) => paths.push(path.into()),
                None => self.remarks.push((remark, vec![path.into()])),
            }
        }
    }

    /// A remark that does not hold at every place says where it does.
    pub(super) fn paragraphs(&self) -> impl Iterator<Item = String> {
        self.remarks.iter().map(|(remark, paths)| match paths.len() {
            all if all >= self.places => remark.clone(),
            1 => format!("In {}: {remark}", code(&paths[0])),
            count => format!("In {} and {} more: {remark}", code(&paths[0]), count - 1),
        })
    }
}

pub(super) fn of_field(types: &Types, member: &Member, synonyms: &[String]) -> Vec<String> {
    let mut remarks =
        Vec::from_iter(member.message().map(|id| format!("The extension {}.", text(id))));
    remarks.extend(member.restrictions.iter().map(restriction));
    if member.restrictions.is_empty() {
        remarks.extend(types.fixed(member).map(|fixed| format!("Always {}.", code(fixed))));
    }
    if !synonyms.is_empty() {
        let quoted: Vec<_> =
            synonyms.iter().map(|synonym| format!("“{}”", text(synonym))).collect();
        remarks.push(format!("Also called {}.", quoted.join(", ")));
    }
    remarks
}

/// What a type has that its fields do not show.
pub(super) fn without_fields(types: &Types, parent: &Member) -> Vec<String> {
    let Some(declared) = types.of(parent) else { return Vec::new() };
    let removed: Vec<_> =
        declared.members.iter().filter(|m| m.is_removed()).map(|m| code(&m.tag)).collect();
    let implied = types
        .live_members(parent)
        .filter(|m| declared.content != Content::Choice && types.is_implied(m));
    let implied = implied.map(|member| {
        let inner = std::iter::successors(Some(member), |member| types.stand_in(member)).last();
        let fixed = inner.and_then(|inner| types.fixed(inner)).unwrap_or_default();
        format!("{} is always {}, so it has no field.", code(&member.tag), code(fixed))
    });
    let removed =
        (!removed.is_empty()).then(|| format!("The guideline removes {}.", removed.join(", ")));
    implied.chain(removed).collect()
}

fn restriction(restriction: &Restriction) -> String {
    let mut parts = Vec::new();
    parts.extend(
        restriction
            .min
            .map(|min| if min == 1 { "mandatory".into() } else { format!("at least {min} times") }),
    );
    parts.extend(
        restriction.max.map(|max| {
            if max == 1 { "at most once".into() } else { format!("at most {max} times") }
        }),
    );
    parts.extend(facets(&restriction.facets));
    let source = restriction.source.as_ref().map(|source| format!(" ({})", text(source)));
    let answer = restriction
        .answer
        .code
        .as_ref()
        .map(|answer| format!(" A breach is answered with {}.", code(answer)));
    format!(
        "Restricted: {}{}.{}",
        parts.join(", "),
        source.unwrap_or_default(),
        answer.unwrap_or_default()
    )
}

pub(super) fn facets(facets: &Facets) -> Vec<String> {
    let describe = |(key, values): (&str, Vec<String>)| {
        let (value, all) =
            (text(&values[0]), values.iter().map(|value| code(value)).collect::<Vec<_>>());
        match key {
            "fixed" => format!("always {}", all[0]),
            "codes" => format!("one of {}", all.join(", ")),
            "pattern" => format!("matching {}", all.join(" and ")),
            "min_length" => format!("at least {value} long"),
            "max_length" => format!("at most {value} long"),
            "total_digits" => format!("at most {value} digits"),
            "fraction_digits" => format!("at most {value} decimals"),
            "min_inclusive" => format!("at least {value}"),
            "min_exclusive" => format!("above {value}"),
            "max_inclusive" => format!("at most {value}"),
            "max_exclusive" => format!("below {value}"),
            _ => format!("with white space set to {value}"),
        }
    };
    facets.entries().map(describe).collect()
}

/// One line, without the controls that Rust refuses in a comment.
pub(super) fn one_line(text: &str) -> String {
    let is_hidden =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.split(|c: char| c.is_whitespace() || is_hidden(c))
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

/// Markdown for plain text.
pub(super) fn text(plain: &str) -> String {
    let mut escaped = String::new();
    for (index, character) in one_line(plain).char_indices() {
        let starts_list = (index == 0 && "-+=".contains(character))
            || (".)".contains(character)
                && index > 0
                && escaped.bytes().all(|byte| byte.is_ascii_digit()));
        let starts_link = character == '/' && escaped.ends_with(':');
        if starts_list || starts_link || "\\`*_[]<>#|~&!".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

/// Markdown for code.
pub(super) fn code(plain: &str) -> String {
    match one_line(plain) {
        empty if empty.is_empty() => "empty".into(),
        ticked if ticked.contains('`') => text(&ticked),
        plain => format!("`{plain}`"),
    }
}

/// The lines of a doc comment. They break only before a letter, so that none starts a list.
pub(super) fn lines(paragraphs: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for paragraph in paragraphs {
        lines.extend((!lines.is_empty()).then(String::new));
        let (mut line, mut in_code) = (String::new(), false);
        for word in paragraph.split(' ') {
            let may_break = !in_code
                && word.starts_with(|first: char| first.is_alphabetic() || "`“(".contains(first));
            if may_break && !line.is_empty() && line.len() + word.len() > WIDTH {
                lines.push(std::mem::take(&mut line));
            }
            line.extend([" ", word]);
            in_code ^= word.matches('`').count() % 2 == 1;
        }
        lines.push(line);
    }
    lines
}

pub(super) fn comment(paragraphs: impl IntoIterator<Item = String>) -> TokenStream {
    let lines = lines(paragraphs);
    quote!(#(#[doc = #lines])*)
}
