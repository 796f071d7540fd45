//! Reads the text of a guideline that MyStandards exported as PDF, even after OCR.

mod bullets;
mod pages;
mod summary;
mod wording;

use std::collections::{BTreeMap, HashSet};

use isotailor_codegen::{Error, Library, Place, Problem};

use self::{pages::Pages, summary::Check, wording::Meaning};
use super::{
    NoteKind,
    draft::{Draft, Says, Subject},
    names,
};

pub(super) fn read(
    library: &Library,
    file: &str,
    text: &str,
    draft: &mut Draft,
) -> Result<(), Error> {
    let id = bullets::message_id(text).ok_or_else(|| {
        Problem::of_file(
            file,
            "this is no MyStandards guideline: it names no message that it restricts",
        )
        .with_help(
            "import takes its PDF, that PDF's text, its Excel or a restricted XSD".to_owned(),
        )
    })?;
    draft.message = id.into();
    let base = draft.base(library)?;
    let pages = Pages::read(text, id);
    draft.title = title(&pages, id);
    draft.source = pages.date.as_ref().map(|date| format!("Usage guideline of {date}"));

    let bullets = bullets::read(&pages.lines);
    let meanings: Vec<_> = bullets.iter().map(wording::meanings).collect();
    let mut reader = Reader {
        draft,
        contexts: contexts(meanings.iter().flatten()),
        reported: HashSet::new(),
        removed_codes: BTreeMap::new(),
    };
    for (bullet, meanings) in bullets.iter().zip(&meanings) {
        let mut subject =
            Subject { location: format!("{file}:{}", bullet.line), ..Subject::default() };
        match names::follow(base.root(), &bullet.path, base.dictionary()) {
            Ok(target) => {
                subject.path = target.place.path().into();
                subject.source = section(&pages, bullet.line, &target.place);
                target.inexact.iter().for_each(|(old, new)| reader.inexact(&subject, old, new));
                meanings.iter().for_each(|meaning| reader.add(&subject, &target, meaning));
            }
            Err(cause) => {
                let said = bullet.verdict.clone().unwrap_or_else(|| bullet.body.join("\n"));
                reader.draft.unplaced(&subject, &format!("{}\n{said}", bullet.path), &cause);
            }
        }
    }
    for (subject, codes) in reader.removed_codes.into_values() {
        draft.state(&subject, Says::Facet("codes", codes));
    }

    let lines = bullets.iter().map(|bullet| bullet.line).zip(&meanings);
    let found: Vec<_> = lines.flat_map(|(line, all)| all.iter().map(move |m| (line, m))).collect();
    let shortfall = match summary::check(&pages, &found) {
        Check::Agrees => return Ok(()),
        Check::StopsEarly(holds) => draft.coverage.insert(holds).clone(),
        Check::Disagrees(counts) => counts,
        Check::Absent => "there is no restriction summary to check the counts against".into(),
    };
    draft.note(NoteKind::Incomplete, file, shortfall);
    Ok(())
}

struct Reader<'a> {
    draft: &'a mut Draft,
    contexts: HashSet<&'a str>,
    /// Each misspelling is reported where it first occurs.
    reported: HashSet<(String, String)>,
    /// The codes that remain, by path.
    removed_codes: BTreeMap<String, (Subject, Vec<String>)>,
}

impl Reader<'_> {
    fn inexact(&mut self, subject: &Subject, written: &str, name: &str) {
        if self.reported.insert((written.into(), name.into())) {
            let message = format!("read `{written}` as `{name}`");
            self.draft.note(NoteKind::Inexact, &subject.location, message);
        }
    }

    fn add(&mut self, subject: &Subject, target: &names::Target<'_>, meaning: &Meaning) {
        let says = match (meaning, &target.code) {
            (Meaning::Unknown(text), _) => {
                return self.draft.unplaced(subject, text, "these words are not understood");
            }
            (Meaning::Prose { label, text }, code) => {
                let label =
                    code.as_ref().map_or(label.clone(), |code| format!("{label} on {code}"));
                return self.draft.prose(subject, &label, text);
            }
            (Meaning::Removed, Some(code)) => {
                let all = || (subject.clone(), names::codes(&target.place));
                let (_, codes) = self.removed_codes.entry(subject.path.clone()).or_insert_with(all);
                return codes.retain(|kept| kept != code);
            }
            (Meaning::Synonym { context, name }, code) => {
                let Some(written) = wording::synonym(context, name, &self.contexts) else {
                    return;
                };
                let name = wording::mend(&written);
                if name != written {
                    self.inexact(subject, &written, &name);
                }
                match code {
                    Some(code) => Says::Comment(format!("Synonym of {code}: {name}")),
                    None if subject.path.is_empty() => Says::Comment(format!("Synonym: {name}")),
                    None => Says::Synonym(name),
                }
            }
            (_, Some(code)) => {
                return self.draft.unplaced(subject, code, "a code can only be removed");
            }
            (Meaning::Removed, None) => Says::Removed,
            (Meaning::Min(count), None) => Says::Min(*count),
            (Meaning::Max(count), None) => Says::Max(*count),
            (Meaning::Fixed(value), None) => Says::Facet("fixed", vec![value.clone()]),
        };
        self.draft.state(subject, says);
    }
}

/// The contexts that synonyms are given in: those that have more than one name.
fn contexts<'m>(meanings: impl Iterator<Item = &'m Meaning>) -> HashSet<&'m str> {
    let mut first_names = BTreeMap::new();
    let shared = meanings.filter_map(|meaning| match meaning {
        Meaning::Synonym { context, name } => {
            (*first_names.entry(context).or_insert(name) != name).then_some(context.as_str())
        }
        _ => None,
    });
    shared.collect()
}

/// An attribute is described under its element.
fn section(pages: &Pages, line: usize, place: &Place<'_>) -> Option<String> {
    let element = if place.member().is_attribute() { place.parent()? } else { place };
    let is_block = element.parent()?.path().is_empty();
    pages.section(line, names::position(element), is_block)
}

/// From the outline's `The COLLECTION / NAME ID message is composed of …`.
fn title(pages: &Pages, id: &str) -> Option<String> {
    pages.lines.iter().find_map(|line| {
        let title = line.text.strip_prefix("The ")?.split_once(id)?.0.trim();
        title.contains(" / ").then(|| title.into())
    })
}
