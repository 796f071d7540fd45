//! Carries what a guideline names: its message, what it extends, its header and its extensions.

use std::ops::Range;

use isotailor_codegen::{Error, Guideline, Library, Profile};
use toml_edit::{Array, Item, Value};

use super::{
    Note, Outcome, Target,
    draft::{self, Part},
};

/// The text with its top-level keys carried.
pub(super) fn carry(
    library: &Library,
    old: &Profile,
    guideline: &Guideline,
    target: &Target,
) -> Result<(String, Vec<Note>), Error> {
    let mut editor = Editor { file: &guideline.file, text: guideline.text.clone() };
    let mut search = Search { library, old, target, notes: Vec::new() };
    editor.set("message", target.message.as_str().into())?;
    if let Some(title) = guideline.title.as_ref().filter(|title| title.contains(old.message())) {
        editor.set("title", title.replace(old.message(), &target.message).into())?;
    }
    match (target.extends.clone().or_else(|| search.base(guideline)), &guideline.extends) {
        (Some(new), old) if Some(&new) != old.as_ref() => {
            search.note(Outcome::Carried, "extends", format!("now {new}"));
            editor.set("extends", new.into())?;
        }
        (None, Some(base)) => {
            let why = format!(
                "{base} has no counterpart for {}, so nothing is inherited; \
                 migrate it first, or name one with --extends",
                target.message
            );
            editor.set_aside("extends", &why)?;
            let others = search.guidelines_for(&target.message).map(str::to_owned);
            let note = Note::new(Outcome::Unplaced, "extends", why).with_candidates(others);
            search.notes.push(note);
        }
        _ => {}
    }
    let lists: [(_, List, _); 2] = [
        ("header", |guideline| &guideline.header, &target.header),
        ("extensions", |guideline| &guideline.extensions, &target.extensions),
    ];
    for (key, list, given) in lists {
        let ids =
            if given.is_empty() { search.versions(key, list, guideline) } else { given.clone() };
        if ids != *list(guideline) {
            editor.set(key, Array::from_iter(ids).into())?;
        }
    }
    Ok((editor.text, search.notes))
}

/// A key of `[severity]` that names an inherited guideline follows that guideline.
pub(super) fn carry_severity(part: &mut Part, key: &str, old: &Profile, new: &Profile) {
    let names = |profile: &Profile| -> Vec<String> {
        profile.layers().iter().rev().skip(1).map(|layer| layer.name.clone()).collect()
    };
    let (before, after) = (names(old), names(new));
    let Some(depth) = before.iter().position(|name| name == key) else { return };
    let by_id = key.replace(old.message(), new.message());
    let by_depth = after.get(depth).filter(|_| before.len() == after.len());
    if let Some(name) = after.iter().find(|name| **name == by_id).or(by_depth).filter(|n| *n != key)
    {
        part.rename(name);
        part.note(Outcome::Carried, format!("now {name}"));
    }
}

type List = fn(&Guideline) -> &Vec<String>;

struct Search<'a> {
    library: &'a Library,
    old: &'a Profile,
    target: &'a Target,
    notes: Vec<Note>,
}

impl<'a> Search<'a> {
    fn note(&mut self, outcome: Outcome, key: &str, detail: String) {
        self.notes.push(Note::new(outcome, key, detail));
    }

    fn guidelines_for(&self, message: &'a str) -> impl Iterator<Item = &'a str> + use<'a> {
        let all = self.library.guideline_messages();
        all.filter(move |(_, own)| *own == message).map(|(name, _)| name)
    }

    /// The built-in guideline that is to the new message what `name` is to the old: the one with
    /// the new id in its name, or else the last of the same market and file name.
    fn counterpart(&self, name: &str) -> Option<&'a str> {
        let ends = |name: &str| {
            [name.split('/').next(), name.rsplit('/').next()].map(|end| end.map(str::to_owned))
        };
        let by_id = name.replace(self.old.message(), &self.target.message);
        let others = || self.guidelines_for(&self.target.message);
        others().find(|other| *other == by_id).or(others().filter(|o| ends(o) == ends(name)).last())
    }

    fn base(&self, guideline: &Guideline) -> Option<String> {
        let written = guideline.extends.as_ref()?;
        let base = &self.old.layers().iter().rev().nth(1)?.name;
        if self.guidelines_for(self.old.message()).any(|name| name == base) {
            return self.counterpart(base).map(Into::into);
        }
        // A file that was migrated before this one has the same name beside it, or the new id.
        let is_migrated = |extends: &String| {
            let mut probe = Guideline::default();
            (probe.file, probe.extends) = (self.target.file.clone(), Some(extends.clone()));
            self.library.profile_of(probe).is_ok_and(|base| base.message() == self.target.message)
        };
        [written.replace(self.old.message(), &self.target.message), written.clone()]
            .into_iter()
            .find(is_migrated)
    }

    /// Only the first version of each schema moves on. Those after it are older ones still accepted.
    fn versions(&mut self, key: &str, list: List, guideline: &Guideline) -> Vec<String> {
        let mut ids = Vec::<String>::new();
        for id in list(guideline) {
            let is_first = ids.iter().all(|earlier| family(earlier) != family(id));
            let new = if is_first { self.version(key, list, id) } else { id.clone() };
            if !ids.contains(&new) {
                ids.push(new);
            }
        }
        ids
    }

    fn version(&mut self, key: &str, list: List, id: &str) -> String {
        if let Some((witness, new)) = self.witness(list, id) {
            if new != id {
                self.note(Outcome::Carried, key, format!("{id} is now {new}, as in {witness}"));
            }
            return new;
        }
        let direction = self.target.message.as_str().cmp(self.old.message());
        let mut others: Vec<_> = (self.library.schema_ids())
            .filter(|other| family(other) == family(id) && *other != id)
            .filter(|other| (*other).cmp(id) == direction)
            .collect();
        if direction.is_gt() {
            others.reverse();
        }
        let Some(&furthest) = others.first() else {
            self.note(Outcome::Carried, key, format!("{id} stays, as no other version is at hand"));
            return id.into();
        };
        // A header outlives many releases, while an extension is issued with its message.
        let (new, flag) =
            if key == "header" { (id, "--header") } else { (furthest, "--extension") };
        let done = if new == id { "stays".into() } else { format!("is now {new}") };
        let detail = format!(
            "{id} {done}, but no guideline says which version goes with {}; name it with {flag}",
            self.target.message
        );
        self.notes.push(Note::new(Outcome::Uncertain, key, detail).with_candidates(others));
        new.into()
    }

    /// A built-in guideline that had `id` first, and the version that its counterpart has.
    fn witness(&self, list: List, id: &str) -> Option<(&'a str, String)> {
        let first = |name: &str| {
            let guideline = self.library.guideline(name).ok()?;
            list(&guideline).iter().find(|own| family(own) == family(id)).cloned()
        };
        let mut names: Vec<_> = self.guidelines_for(self.old.message()).collect();
        let layers = self.old.layers();
        names.sort_by_key(|name| std::cmp::Reverse(layers.iter().position(|l| l.name == *name)));
        names.into_iter().filter(|name| first(name).as_deref() == Some(id)).find_map(|name| {
            let counterpart = self.counterpart(name)?;
            Some((counterpart, first(counterpart)?))
        })
    }
}

/// An id without its version.
fn family(id: &str) -> &str {
    id.rsplit_once('.').map_or(id, |(family, _)| family)
}

/// Changes top-level keys, and leaves every other byte.
struct Editor<'a> {
    file: &'a str,
    text: String,
}

impl Editor<'_> {
    fn span(&self, key: &str) -> Result<Option<Range<usize>>, Error> {
        Ok(draft::parse(self.file, &self.text)?.get(key).and_then(Item::span))
    }

    fn set(&mut self, key: &str, value: Value) -> Result<(), Error> {
        if let Some(span) = self.span(key)? {
            self.text.replace_range(span, &value.to_string());
            return Ok(());
        }
        let neighbour = self.span("message")?.or(self.span("format")?).unwrap_or_default();
        let (end, newline) =
            (draft::lines_around(&self.text, neighbour).end, draft::newline(&self.text));
        let before = if self.text[..end].ends_with('\n') { "" } else { newline };
        self.text.insert_str(end, &format!("{before}{key} = {value}{newline}"));
        Ok(())
    }

    fn set_aside(&mut self, key: &str, why: &str) -> Result<(), Error> {
        let lines = draft::lines_around(&self.text, self.span(key)?.unwrap_or_default());
        let mut comment = draft::remark(&format!("unplaced: {why}"), draft::newline(&self.text));
        self.text[lines.clone()]
            .split_inclusive('\n')
            .for_each(|line| comment.extend(["# ", line]));
        self.text.replace_range(lines, &comment);
        Ok(())
    }
}
