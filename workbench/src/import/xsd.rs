//! Reads restricted XSDs by walking each beside its base schema. Elements are paired by tag, since
//! a publisher's type names say nothing.

use std::collections::{HashMap, HashSet};

use isotailor_codegen::{Error, Library, Place, Problem, Profile, Schema};
use isotailor_runtime::tables::{Term, Wildcard};

use super::{
    NoteKind, Source,
    draft::{Draft, Says, Subject},
};

/// One restricted XSD.
struct Part<'a> {
    file: &'a str,
    text: &'a str,
    profile: Profile,
}

pub(super) fn read(
    library: &Library,
    files: &[(&Source<'_>, &str)],
    draft: &mut Draft,
) -> Result<(), Error> {
    // An export has one file that only imports the others.
    let only_imports = |text: &str| text.contains(":import ") && !text.contains("targetNamespace=");
    let parts = files.iter().filter(|(_, text)| !only_imports(text));
    let parts = parts.map(|(file, text)| Part::read(file, text));
    let mut parts = Error::collect(parts)?;
    parts.sort_by_key(|part| (part.is_header(), part.is_supplement()));
    name_schemas(library, &parts, draft)?;

    let base = draft.base(library)?;
    let mut walk = Walk { draft, file: "", removed: HashSet::new() };
    for part in &parts {
        walk.file = part.file;
        let twins = match part.id() {
            id if id == base.message() => vec![base.root()],
            _ if part.is_header() => Vec::from_iter(base.header()),
            id => base.places().into_iter().filter(|place| place.extension() == Some(id)).collect(),
        };
        for twin in twins {
            walk.outermost(&twin, &part.profile.root());
        }
    }
    if draft.statements.is_empty() {
        let message = "this restricts nothing; is `--xsd` the unrestricted schema?".into();
        draft.note(NoteKind::Incomplete, parts[0].file, message);
    }
    Ok(())
}

/// A header's or an extension's file names its message in its comment, not in its namespace.
fn name_schemas(library: &Library, parts: &[Part<'_>], draft: &mut Draft) -> Result<(), Error> {
    let first = parts
        .first()
        .ok_or_else(|| Problem::new("this XSD only imports others; name those instead"))?;
    let is_message = !first.is_header() && !first.is_supplement();
    draft.message =
        first.label("Base Message:").filter(|_| !is_message).unwrap_or(first.id()).into();
    draft.title = first.label("Usage Guideline:").map(String::from);
    draft.credit(["Group:", "Collection:", "Date of publication:"].map(|label| first.label(label)));
    let mut seen = HashMap::new();
    for part in parts {
        let role = if part.is_header() { "the header" } else { part.id() };
        if let Some(other) = seen.insert(role, part.file) {
            return Err(Problem::of_file(
                part.file,
                format!("this and {other} both restrict {role}"),
            )
            .into());
        }
        match part.id() {
            id if id == draft.message => {}
            id if part.is_header() => {
                library.schema(id)?;
                draft.header = Some(id.into());
            }
            id if part.is_supplement() => draft.extensions.push(id.into()),
            _ => {
                let cause = format!("this and {} are for different messages", first.file);
                return Err(Problem::of_file(part.file, cause).into());
            }
        }
    }
    Ok(())
}

impl<'a> Part<'a> {
    fn read(source: &Source<'a>, text: &'a str) -> Result<Self, Error> {
        let schema = Schema::from_xsd(source.name, source.bytes)?;
        let alone = Library::from_files([(
            format!("schemas/{}.schema", schema.id()),
            schema.to_snapshot(),
        )]);
        Ok(Self { file: source.name, text, profile: alone.schema_profile(schema.id())? })
    }

    fn id(&self) -> &str {
        self.profile.message()
    }

    fn is_header(&self) -> bool {
        self.profile.document().tag == "AppHdr"
    }

    /// Whether it is in ISO's business area for extensions, or says that it serves another message.
    fn is_supplement(&self) -> bool {
        let is_for_another = self
            .label("Base Message:")
            .is_some_and(|id| !id.ends_with(self.id()) && !self.id().ends_with(id));
        self.id().starts_with("supl.") || is_for_another
    }

    /// The text after a label in the leading comment.
    fn label(&self, label: &str) -> Option<&'a str> {
        let comment = self.text.split_once("<!--")?.1.split("-->").next()?;
        let text = comment.lines().find_map(|line| line.trim().strip_prefix(label))?.trim();
        (!text.is_empty()).then_some(text)
    }
}

struct Walk<'a> {
    draft: &'a mut Draft,
    file: &'a str,
    removed: HashSet<String>,
}

impl Walk<'_> {
    fn subject(&self, place: &Place<'_>) -> Subject {
        Subject { path: place.path().into(), location: self.file.into(), source: None }
    }

    fn outermost(&mut self, base: &Place<'_>, new: &Place<'_>) {
        let mut above = std::iter::successors(Some(base), |place| place.parent());
        if above.any(|place| self.removed.contains(place.path())) {
            return;
        }
        if base.tag() == new.tag() {
            self.content(base, new);
        } else {
            let cause = format!("the base schema has {} here", base.tag());
            self.draft.unplaced(&self.subject(base), new.tag(), &cause);
        }
    }

    fn content(&mut self, base: &Place<'_>, new: &Place<'_>) {
        let subject = self.subject(base);
        match new.value() {
            Some(mut value) => {
                // Only its name tells a fixed value from a code list that always had one code.
                if new.declared_type().is_some_and(|declared| declared.name.contains("_fixed"))
                    && let Some([only]) = value.facets.codes.as_deref()
                {
                    value.facets.fixed = Some(only.clone());
                }
                self.draft.narrow_value(&subject, base, &value);
            }
            None if base.value().is_some() => {
                return self.draft.unplaced(
                    &subject,
                    "elements",
                    "a value cannot become a block of elements",
                );
            }
            None if wildcard(base) != wildcard(new) => {
                self.draft.unplaced(&subject, "xs:any", "a guideline cannot change a wildcard");
            }
            None => {}
        }
        self.children(&subject, base, new);
    }

    fn children(&mut self, parent: &Subject, base: &Place<'_>, new: &Place<'_>) {
        let (children, mut pairs) = (new.children(), Vec::new());
        let mut unpaired: HashMap<_, _> =
            children.iter().enumerate().map(|(index, child)| (child.step(), index)).collect();
        for old in base.children().into_iter().filter(|old| old.extension().is_none()) {
            let subject = self.subject(&old);
            let Some(index) = unpaired.remove(old.step()) else {
                self.draft.state(&subject, Says::Removed);
                self.removed.insert(subject.path);
                continue;
            };
            self.draft.narrow_occurs(&subject, &old, children[index].occurs());
            self.content(&old, &children[index]);
            if !old.member().is_attribute() {
                pairs.push((index, old.is_branch(), children[index].is_branch()));
            }
        }
        for added in children.iter().filter(|child| unpaired.contains_key(child.step())) {
            let cause = format!("the base schema has no {} here", added.step());
            self.draft.unplaced(parent, added.step(), &cause);
        }
        // A lone branch means the same in a sequence as in a choice.
        if pairs.iter().filter(|(_, was_branch, is_branch)| was_branch != is_branch).count() > 1 {
            self.draft.unplaced(
                parent,
                "xs:choice",
                "a sequence and a choice cannot become one another",
            );
        } else if !pairs.iter().filter(|(_, was_branch, _)| !was_branch).is_sorted() {
            self.draft.unplaced(
                parent,
                "xs:sequence",
                "a guideline cannot change the order of elements",
            );
        }
    }
}

fn wildcard<'p>(place: &Place<'p>) -> Option<&'p Wildcard> {
    place.declared_type()?.members.iter().find_map(|member| match &member.term {
        Term::Any(wildcard) => Some(wildcard),
        _ => None,
    })
}
