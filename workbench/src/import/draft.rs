//! What a source says, on its way to being a guideline. The generator itself judges each statement,
//! so an import can never hold what a guideline may not.

use std::collections::HashMap;

use isotailor_codegen::{Error, Guideline, Library, Profile};
use isotailor_runtime::tables::Rule;

use super::{Import, Note, NoteKind, toml};

/// A guideline in the making.
#[derive(Default)]
pub(super) struct Draft {
    pub title: Option<String>,
    pub source: Option<String>,
    pub coverage: Option<String>,
    pub message: String,
    pub header: Option<String>,
    pub extensions: Vec<String>,
    pub statements: Vec<Statement>,
    notes: Vec<Note>,
}

/// One thing that a source says of one place.
#[derive(Clone)]
pub(super) struct Statement {
    /// As a guideline writes it. It is empty for the message as a whole.
    pub path: String,
    pub says: Says,
    /// Where it stands in the file, for notes.
    pub location: String,
    /// Where a reader of the publication finds it.
    pub source: Option<String>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Says {
    Removed,
    Min(u32),
    Max(u32),
    /// A facet's key, and its values.
    Facet(&'static str, Vec<String>),
    Synonym(String),
    Rule(Box<Rule>),
    Comment(String),
}

impl Says {
    /// The key that it sets in `[elements]`, if it sets one.
    pub(super) fn key(&self) -> Option<&'static str> {
        match self {
            Self::Removed => Some("removed"),
            Self::Min(_) => Some("min"),
            Self::Max(_) => Some("max"),
            Self::Facet(key, _) => Some(key),
            Self::Synonym(_) => Some("synonyms"),
            Self::Rule(_) | Self::Comment(_) => None,
        }
    }

    pub(super) fn restricts(&self) -> bool {
        self.key().is_some_and(|key| key != "synonyms")
    }
}

/// A place in the source and in the message, of which statements are made.
#[derive(Clone, Default)]
pub(super) struct Subject {
    pub path: String,
    pub location: String,
    pub source: Option<String>,
}

impl Draft {
    /// The schemas that the draft names, with no restriction.
    pub(super) fn base(&self, library: &Library) -> Result<Profile, Error> {
        let mut guideline = Guideline::default();
        guideline.message = Some(self.message.clone());
        guideline.header.extend(self.header.clone());
        guideline.extensions.clone_from(&self.extensions);
        library.profile_of(guideline)
    }

    /// Names the header. Its restrictions go by tag, so another version can stand in for one whose
    /// schema is not at hand.
    pub(super) fn set_header(&mut self, library: &Library, id: &str, location: &str) {
        let versions: Vec<_> =
            library.schema_ids().filter(|known| known.get(..8) == id.get(..8)).collect();
        let stand_in = versions.last().filter(|_| !versions.contains(&id));
        if let Some(other) = stand_in {
            let message = format!("there is no schema {id}, so {other} stands in for it");
            self.note(NoteKind::Inexact, location, message);
        }
        self.header = Some(stand_in.copied().unwrap_or(id).into());
    }

    /// Says where the guideline is from, with as many of publisher, collection and date as are known.
    pub(super) fn credit(&mut self, parts: [Option<&str>; 3]) {
        let parts: Vec<_> = parts.into_iter().flatten().collect();
        self.source = (!parts.is_empty()).then(|| parts.join(", "));
    }

    pub(super) fn state(&mut self, subject: &Subject, says: Says) {
        let Subject { path, location, source } = subject.clone();
        self.statements.push(Statement { path, says, location, source });
    }

    pub(super) fn note(&mut self, kind: NoteKind, location: &str, message: String) {
        self.notes.push(Note { kind, location: location.into(), message });
    }

    /// Keeps a textual rule or a comment. `label` says which.
    pub(super) fn prose(&mut self, subject: &Subject, label: &str, text: &str) {
        self.note(NoteKind::Prose, &subject.location, about(&subject.path, label));
        self.state(subject, Says::Comment(format!("{label}: {text}")));
    }

    /// Keeps a statement that cannot be followed, with the reason.
    pub(super) fn unplaced(&mut self, subject: &Subject, statement: &str, cause: &str) {
        self.note(NoteKind::Unplaced, &subject.location, about(&subject.path, cause));
        self.state(subject, Says::Comment(not_imported(statement, cause)));
    }

    /// Turns into comments all that keeps the guideline from loading.
    pub(super) fn settle(mut self, library: &Library) -> Result<Import, Error> {
        let base = self.base(library)?;
        self.refuse_contradictions();
        loop {
            let (trial, by_line) = toml::trial(&self);
            let loaded = Guideline::parse("import", &trial).and_then(|g| library.profile_of(g));
            let Err(error) = loaded else { break };
            let mut progressed = false;
            for problem in error.problems() {
                for &index in
                    problem.line().and_then(|line| by_line.get(&line)).into_iter().flatten()
                {
                    progressed |= self.refuse(index, problem.message());
                }
            }
            if !progressed {
                return Err(error);
            }
        }
        let text = toml::write(&self, &base);
        library.profile_of(Guideline::parse("the imported guideline", &text)?)?;
        Ok(Import { text, notes: self.notes })
    }

    /// An entry has each key once, so a second, different value cannot be written.
    fn refuse_contradictions(&mut self) {
        let (mut first, mut later) = (HashMap::new(), Vec::new());
        for (index, Statement { path, says, .. }) in self.statements.iter().enumerate() {
            if says.restricts()
                && says.key() != Some("pattern")
                && *first.entry((path, says.key())).or_insert(says) != says
            {
                later.push(index);
            }
        }
        for index in later {
            self.refuse(index, "an earlier statement gives another value");
        }
    }

    fn refuse(&mut self, index: usize, cause: &str) -> bool {
        let Statement { path, says, location, .. } = &mut self.statements[index];
        if matches!(says, Says::Comment(_)) {
            return false;
        }
        let message = match says {
            Says::Rule(rule) => format!("rule {}: {cause}", rule.id),
            _ => about(path, cause),
        };
        *says = Says::Comment(not_imported(&toml::statement(says), cause));
        let location = location.clone();
        self.note(NoteKind::Unplaced, &location, message);
        true
    }
}

fn about(path: &str, what: &str) -> String {
    if path.is_empty() { what.into() } else { format!("{path}: {what}") }
}

fn not_imported(statement: &str, cause: &str) -> String {
    format!("NOT IMPORTED: {cause}\n{statement}")
}
