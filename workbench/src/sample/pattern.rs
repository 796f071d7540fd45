//! Spells texts that a pattern matches, as near to a wanted length as the pattern lets them be.

use fastrand::Rng;
use isotailor_runtime::Pattern;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

/// No text grows longer, whatever its type asks for.
pub(super) const LONGEST: usize = 1 << 20;

/// Sets of characters, as pairs of first and last. A class draws from the first that it meets.
pub(super) type Alphabets = &'static [&'static [(char, char)]];

const XML: &[(char, char)] = &[
    ('\t', '\n'),
    ('\r', '\r'),
    (' ', '\u{d7ff}'),
    ('\u{e000}', '\u{fffd}'),
    ('\u{10000}', char::MAX),
];
pub(super) const PLAIN: Alphabets = &[&[('0', '9'), ('A', 'Z')], &[('a', 'z')], &[('!', '~')], XML];
pub(super) const PRINTABLE: Alphabets = &[&[(' ', '~')], XML];
/// What needs escaping, white space, and characters of two, three and four bytes.
pub(super) const AWKWARD: Alphabets = &[
    &[
        ('\t', '\n'),
        ('\r', '\r'),
        (' ', '9'),
        ('<', '>'),
        ('Z', 'a'),
        ('é', 'ë'),
        ('€', '€'),
        ('𝄞', '𝄞'),
    ],
    XML,
];

/// A pattern, or a part of one, with the fewest and the most characters that it matches.
pub(super) struct Speller {
    part: Part,
    pub min: usize,
    pub max: usize,
}

enum Part {
    Literal(String),
    Class(ClassUnicode),
    Sequence(Vec<Speller>),
    Either(Vec<Speller>),
    Repeat(Box<Speller>, usize, usize),
}

impl Speller {
    pub(super) fn new(pattern: &str) -> Option<Self> {
        let regex = Pattern::new(pattern).ok()?.to_regex();
        Some(Self::of(&regex_syntax::parse(&regex).ok()?))
    }

    fn of(hir: &Hir) -> Self {
        let part = match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Part::Sequence(Vec::new()),
            HirKind::Literal(literal) => Part::Literal(String::from_utf8_lossy(&literal.0).into()),
            HirKind::Class(Class::Unicode(class)) => Part::Class(class.clone()),
            HirKind::Class(Class::Bytes(class)) => {
                Part::Class(class.to_unicode_class().unwrap_or_else(ClassUnicode::empty))
            }
            HirKind::Capture(capture) => return Self::of(&capture.sub),
            HirKind::Concat(parts) => Part::Sequence(parts.iter().map(Self::of).collect()),
            HirKind::Alternation(parts) => Part::Either(parts.iter().map(Self::of).collect()),
            HirKind::Repetition(repeat) => {
                let max = repeat.max.map_or(LONGEST, |max| max as usize);
                Part::Repeat(Box::new(Self::of(&repeat.sub)), repeat.min as usize, max)
            }
        };
        let (min, max) = match &part {
            Part::Literal(text) => (text.chars().count(), text.chars().count()),
            Part::Class(_) => (1, 1),
            Part::Sequence(parts) => parts.iter().fold((0, 0), |(a, b), p| (a + p.min, b + p.max)),
            Part::Either(parts) => {
                parts.iter().fold((LONGEST, 0), |(a, b), p| (a.min(p.min), b.max(p.max)))
            }
            Part::Repeat(one, min, max) => {
                (one.min.saturating_mul(*min), one.max.saturating_mul(*max))
            }
        };
        Self { part, min: min.min(LONGEST), max: max.min(LONGEST) }
    }

    pub(super) fn spell(&self, length: usize, alphabets: Alphabets, rng: &mut Rng) -> String {
        let mut text = Vec::new();
        self.append(&mut text, length, alphabets, rng);
        text.into_iter().collect()
    }

    /// Appends a match, and aims for `text` to be `end` long after it.
    fn append(&self, text: &mut Vec<char>, end: usize, alphabets: Alphabets, rng: &mut Rng) {
        match &self.part {
            Part::Literal(literal) => text.extend(literal.chars()),
            Part::Class(class) => text.extend(pick(&within(class, alphabets), rng)),
            Part::Either(parts) => {
                let room = end.saturating_sub(text.len());
                let fit = parts.iter().filter(|part| (part.min..=part.max).contains(&room));
                if let Some(part) = rng.choice(Vec::from_iter(fit)).or_else(|| rng.choice(parts)) {
                    part.append(text, end, alphabets, rng);
                }
            }
            Part::Sequence(parts) => {
                let mut rest = parts.iter().fold((0, 0), |(a, b), p| (a + p.min, b + p.max));
                for part in parts {
                    rest = (rest.0 - part.min, rest.1 - part.max);
                    let share = part.share(end.saturating_sub(text.len()), rest, rng);
                    part.append(text, text.len() + share, alphabets, rng);
                }
            }
            Part::Repeat(one, min, max) => {
                if let Part::Class(class) = &one.part {
                    let count = end.saturating_sub(text.len()).min(*max).max(*min).min(LONGEST);
                    let class = within(class, alphabets);
                    return text.extend((0..count).filter_map(|_| pick(&class, rng)));
                }
                for count in 1..=*max {
                    let room = end.saturating_sub(text.len());
                    if (count > *min && room < one.min.max(1)) || text.len() > LONGEST {
                        break;
                    }
                    let rest = (min.saturating_sub(count) * one.min, (max - count) * one.max);
                    let share = one.share(room, rest, rng).max(1);
                    let before = text.len();
                    one.append(text, before + share, alphabets, rng);
                    if count >= *min && text.len() == before {
                        break;
                    }
                }
            }
        }
    }

    /// How much of `room` to take, when what follows takes from `rest.0` to `rest.1`.
    fn share(&self, room: usize, rest: (usize, usize), rng: &mut Rng) -> usize {
        let least = room.saturating_sub(rest.1).clamp(self.min, self.max.max(self.min));
        let most = room.saturating_sub(rest.0).min(self.max).max(least);
        rng.u64(least as u64..=most as u64) as usize
    }
}

fn within(class: &ClassUnicode, alphabets: Alphabets) -> ClassUnicode {
    let mut shared = alphabets.iter().map(|alphabet| {
        let ranges = alphabet.iter().map(|(first, last)| ClassUnicodeRange::new(*first, *last));
        let mut shared = ClassUnicode::new(ranges);
        shared.intersect(class);
        shared
    });
    shared.find(|shared| !shared.ranges().is_empty()).unwrap_or_else(ClassUnicode::empty)
}

fn pick(class: &ClassUnicode, rng: &mut Rng) -> Option<char> {
    let range = rng.choice(class.ranges())?;
    Some(rng.char(range.start()..=range.end()))
}
