//! Writes a converted message as XML, and remembers where each line came from.

use isotailor_runtime::{
    Tree, escape_attribute, escape_text,
    tables::{ISO_NAMESPACE, Tables},
};

/// The header's version where the target names none.
const HEADER: &str = "head.001.001.02";

#[derive(Default)]
pub(super) struct Written {
    pub text: String,
    /// For each line, the line and column of the source.
    pub places: Vec<(u64, u64)>,
}

/// Fills in what a header must have and an MT does not say. A bare text block names no parties.
pub(super) fn header(given: &Tree, target: &Tables, created: Option<&str>) -> Tree {
    let new = |tag| Tree::new(tag).at(given.line, 1);
    let nobody = |tag| new(tag).with_child(new("OrgId"));
    let parts = [
        ("Fr", Some(nobody("Fr"))),
        ("To", Some(nobody("To"))),
        ("BizMsgIdr", None),
        ("MsgDefIdr", Some(new("MsgDefIdr").with_value(target.message()))),
        ("CreDt", created.map(|time| new("CreDt").with_value(time))),
        ("CpyDplct", None),
    ];
    let parts = parts.into_iter().filter_map(|(tag, other)| given.child(tag).cloned().or(other));
    parts.fold(new("AppHdr"), Tree::with_child)
}

/// Both parts are in a `BizMsg` element, since XML has one root.
pub(super) fn write(header: &Tree, root: Tree, target: &Tables) -> Written {
    let version = target.headers.first().and_then(|header| header.message()).unwrap_or(HEADER);
    let document = Tree::new(&target.document.tag).at(root.line, 1).with_child(root);
    let mut written = Written::default();
    written.line(0, "<BizMsg>", &document);
    written.element(header, Some(&format!("{ISO_NAMESPACE}{version}")), 1);
    written.element(&document, target.document.namespace.as_deref(), 1);
    written.line(0, "</BizMsg>", &document);
    written
}

impl Written {
    fn line(&mut self, depth: usize, text: &str, source: &Tree) {
        self.text.extend([&"  ".repeat(depth), text, "\n"]);
        self.places.extend(text.split('\n').map(|_| (source.line, source.column)));
    }

    fn element(&mut self, tree: &Tree, namespace: Option<&str>, depth: usize) {
        let (attributes, elements): (Vec<_>, Vec<_>) =
            tree.children.iter().partition(|child| child.tag.starts_with('@'));
        let attributes = attributes.iter().map(|it| (&it.tag[1..], it.value.as_str()));
        let (mut start, end) = (format!("<{}", tree.tag), format!("</{}>", tree.tag));
        for (name, value) in namespace.map(|uri| ("xmlns", uri)).into_iter().chain(attributes) {
            start.extend([" ", name, "=\""]);
            escape_attribute(&mut start, value);
            start.push('"');
        }
        start.push('>');
        if elements.is_empty() {
            escape_text(&mut start, &tree.value);
            return self.line(depth, &(start + &end), tree);
        }
        self.line(depth, &start, tree);
        elements.into_iter().for_each(|child| self.element(child, None, depth + 1));
        self.line(depth, &end, tree);
    }
}
