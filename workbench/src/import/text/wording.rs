//! What the words of one bullet mean.

use std::collections::HashSet;

use super::bullets::{Bullet, unwrap};

/// A line this long may have been wrapped by the page's width.
const FULL_LINE: usize = 80;

#[derive(Debug, PartialEq)]
pub(super) enum Meaning {
    Removed,
    Min(u32),
    Max(u32),
    Fixed(String),
    Synonym {
        context: String,
        name: String,
    },
    /// A comment, a textual rule or an annotation.
    Prose {
        label: String,
        text: String,
    },
    Unknown(String),
}

pub(super) fn meanings(bullet: &Bullet<'_>) -> Vec<Meaning> {
    if let Some(verdict) = &bullet.verdict {
        return vec![match verdict.replace([' ', '.'], "").as_str() {
            "isremoved" => Meaning::Removed,
            _ => Meaning::Unknown(format!("This element {verdict}")),
        }];
    }
    let mut meanings = Vec::new();
    let mut lines = bullet.body.iter().copied().peekable();
    while let Some(line) = lines.next() {
        if let Some(label) = prose_label(line) {
            let mut text = line.split_once(':').map_or("", |(_, text)| text.trim()).to_owned();
            while let Some(next) = lines.next_if(|next| prose_label(next).is_none()) {
                text.extend(["\n", next]);
            }
            meanings.push(Meaning::Prose { label: label.into(), text });
            continue;
        }
        let (mut text, mut last) = (line.to_owned(), line);
        while let Some(next) = lines.next_if(|next| is_wrapped(last, next)) {
            unwrap(&mut text, next);
            last = next;
        }
        let known = sentence(&text);
        if known.is_empty() {
            lines.by_ref().for_each(|next| text.extend(["\n", next]));
            meanings.push(Meaning::Unknown(text));
        }
        meanings.extend(known);
    }
    if meanings.is_empty() {
        meanings.push(Meaning::Unknown(String::new()));
    }
    meanings
}

fn prose_label(line: &str) -> Option<&str> {
    let named = || {
        let rest = line.strip_prefix(['—', '–', '-'])?.strip_prefix(' ')?;
        rest.strip_suffix(':').or_else(|| rest.strip_suffix(": (empty)"))
    };
    line.starts_with("Comment:").then_some("Comment").or_else(named)
}

fn is_wrapped(line: &str, next: &str) -> bool {
    let starts_anew = prose_label(next).is_some()
        || ["Synonym", "Single value", "This element"].iter().any(|start| next.starts_with(start));
    let is_open =
        line.ends_with(['-', ':']) || line.matches('(').count() > line.matches(')').count();
    let is_full = line.len() >= FULL_LINE && !line.ends_with(|c: char| c.is_ascii_digit());
    !starts_anew && (is_open || is_full)
}

fn sentence(text: &str) -> Vec<Meaning> {
    if let Some(value) = text.strip_prefix("Single value:") {
        return vec![Meaning::Fixed(value.trim().into())];
    }
    if let Some(rest) = text.strip_prefix("Synonym") {
        let in_context = || rest.trim_start().strip_prefix('(')?.rsplit_once("):");
        let parts = rest.strip_prefix(':').map(|name| ("", name)).or_else(in_context);
        let synonym = |(context, name): (&str, &str)| Meaning::Synonym {
            context: context.trim().into(),
            name: name.trim().into(),
        };
        return parts.map(synonym).into_iter().collect();
    }
    let squeezed = text.replace([' ', ':'], "");
    let count = |bound: &str| {
        let after = squeezed.split_once(&format!("{bound}occurrencehasbeenchangedto"))?.1;
        after.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
    };
    count("minimum")
        .map(Meaning::Min)
        .into_iter()
        .chain(count("maximum").map(Meaning::Max))
        .collect()
}

/// The name in a synonym. Authors sometimes swap it with its context, which shows where the name
/// is one of the text's `contexts`.
pub(super) fn synonym(context: &str, name: &str, contexts: &HashSet<&str>) -> Option<String> {
    let name = match context.split_once("(in context") {
        Some((swapped, _)) => swapped,
        None if contexts.contains(name) && name != context && !context.is_empty() => context,
        None => name,
    };
    let name = name.trim();
    (!name.is_empty() && name != "(empty)").then(|| name.into())
}

/// Undoes what OCR does to a name: a space after a slash, and `1` for the `I` of a word in capitals.
pub(super) fn mend(name: &str) -> String {
    let mut mended = String::new();
    for word in name.split(' ') {
        let follows_slash = mended.ends_with('/') && !mended.ends_with(" /");
        if !mended.is_empty() && !follows_slash {
            mended.push(' ');
        }
        match word.strip_prefix('1') {
            Some(rest) if !rest.is_empty() && rest.bytes().all(|b| b.is_ascii_uppercase()) => {
                mended.extend(["I", rest]);
            }
            _ => mended.push_str(word),
        }
    }
    mended
}
