//! The character classes that XML Schema names.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use crate::xml;

pub(super) fn of(ranges: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(ranges.iter().map(|&(first, last)| ClassUnicodeRange::new(first, last)))
}

pub(super) fn contains(class: &ClassUnicode, character: char) -> bool {
    let ranges = class.ranges();
    let index = ranges.partition_point(|range| range.end() < character);
    ranges.get(index).is_some_and(|range| range.start() <= character)
}

pub(super) fn complement(mut class: ClassUnicode) -> ClassUnicode {
    class.negate();
    class
}

/// The class of `\s`, `\d` and their like. A capital letter is the complement.
pub(super) fn escape(letter: char) -> Option<ClassUnicode> {
    let class = match letter.to_ascii_lowercase() {
        's' => of(&[(' ', ' '), ('\t', '\n'), ('\r', '\r')]),
        'i' => of(&[xml::NAME_START, &[(':', ':')]].concat()),
        'c' => of(&[xml::NAME_START, xml::NAME_REST, &[(':', ':')]].concat()),
        'd' => unicode(r"\p{Nd}")?,
        'w' => unicode(r"[^\p{P}\p{Z}\p{C}]")?,
        _ => return None,
    };
    Some(if letter.is_ascii_uppercase() { complement(class) } else { class })
}

/// The class of `\p{name}`: a general category or a block.
pub(super) fn property(name: &str) -> Option<ClassUnicode> {
    const CATEGORIES: &str = "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po \
                              Z Zs Zl Zp S Sm Sc Sk So C Cc Cf Co Cn";
    if CATEGORIES.split(' ').any(|category| category == name) {
        return unicode(&format!(r"\p{{gc={name}}}"));
    }
    let block = name.strip_prefix("Is")?;
    BLOCKS.iter().find(|(name, ..)| *name == block).map(|&(_, first, last)| of(&[(first, last)]))
}

fn unicode(expression: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(expression).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        // A category of one character comes back as that character.
        HirKind::Literal(bytes) => {
            let only = str::from_utf8(&bytes.0).ok()?.chars().next()?;
            Some(of(&[(only, only)]))
        }
        _ => None,
    }
}

/// The blocks of the scripts that payment and securities markets write in.
const BLOCKS: &[(&str, char, char)] = &[
    ("BasicLatin", '\0', '\u{7f}'),
    ("Latin-1Supplement", '\u{80}', '\u{ff}'),
    ("LatinExtended-A", '\u{100}', '\u{17f}'),
    ("LatinExtended-B", '\u{180}', '\u{24f}'),
    ("Greek", '\u{370}', '\u{3ff}'),
    ("Cyrillic", '\u{400}', '\u{4ff}'),
    ("Hebrew", '\u{590}', '\u{5ff}'),
    ("Arabic", '\u{600}', '\u{6ff}'),
    ("Devanagari", '\u{900}', '\u{97f}'),
    ("Thai", '\u{e00}', '\u{e7f}'),
    ("LatinExtendedAdditional", '\u{1e00}', '\u{1eff}'),
    ("GeneralPunctuation", '\u{2000}', '\u{206f}'),
    ("CurrencySymbols", '\u{20a0}', '\u{20cf}'),
    ("CJKSymbolsandPunctuation", '\u{3000}', '\u{303f}'),
    ("Hiragana", '\u{3040}', '\u{309f}'),
    ("Katakana", '\u{30a0}', '\u{30ff}'),
    ("CJKUnifiedIdeographs", '\u{4e00}', '\u{9fff}'),
    ("HangulSyllables", '\u{ac00}', '\u{d7a3}'),
    ("HalfwidthandFullwidthForms", '\u{ff00}', '\u{ffef}'),
];
