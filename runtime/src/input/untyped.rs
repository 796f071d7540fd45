//! A message's elements by tag, for a message that is too faulty for its types to hold.

use super::{Reading, source::Place};
use crate::{
    Tree,
    tape::{Node, NodeId, View},
};

/// An element as it was sent, whatever the findings say of it. Namespaces play no part.
///
/// ```
/// use isotailor_runtime::{Reader, Validator};
///
/// let validator = Validator::new("isotailor-tables 1
/// message Document Document namespace=urn:iso:std:iso:20022:tech:xsd:demo.001.001.01
/// sequence Document
///   Id 1..1 Max4Text
///   Nm 1..1 Max4Text
/// value Max4Text string max_length=4".parse()?)?;
/// let xml = br#"<Document xmlns="urn:iso:std:iso:20022:tech:xsd:demo.001.001.01"><Id>12345</Id></Document>"#;
///
/// let mut reader = Reader::from_bytes(&validator, xml);
/// let reading = reader.next_message().unwrap()?;
/// let document = reading.document().unwrap();
/// assert_eq!(document.at("Id").map(|id| id.text()), Some("12345"));
/// assert!(document.at("Nm").is_none() && reading.header().is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Element<'a> {
    view: View<'a>,
    id: NodeId,
}

impl<'a> Reading<'a> {
    /// The `AppHdr`, of any version.
    pub fn header(&self) -> Option<Element<'a>> {
        self.view.and_then(|view| Some(Element { view, id: view.tape.header()? }))
    }

    /// The `Document`, unless the message was not well-formed or had no validator.
    pub fn document(&self) -> Option<Element<'a>> {
        self.view.map(|view| Element { view, id: view.tape.document })
    }

    /// The header, if there is one, and the `Document`. What no schema describes has its XML as
    /// its value.
    pub fn to_trees(&self) -> Option<(Option<Tree>, Tree)> {
        let (view, known) = self.view.zip(self.place)?;
        let (start, mut place) = (self.text.len() - view.text.len(), known.get());
        place.advance(self.text, start);
        known.set(place);
        let mut locate = |id: NodeId| {
            place.advance(self.text, start + view.node(id).offset as usize);
            place
        };
        let header = view.tape.header().map(|header| tree(view, header, &mut locate));
        Some((header, tree(view, view.tape.document, &mut locate)))
    }
}

fn tree(view: View<'_>, id: NodeId, locate: &mut impl FnMut(NodeId) -> Place) -> Tree {
    let (mark, place) = (if view.node(id).is(Node::ATTRIBUTE) { "@" } else { "" }, locate(id));
    let own = Tree::new([mark, view.tag(id)].concat()).with_value(view.value(id));
    let children = view.children(id).map(|child| tree(view, child, locate));
    children.fold(own.at(place.line, place.column), Tree::with_child)
}

impl<'a> Element<'a> {
    /// Its tag, without a prefix.
    pub fn tag(self) -> &'a str {
        self.view.tag(self.id)
    }

    /// Its value.
    pub fn text(self) -> &'a str {
        self.view.value(self.id)
    }

    /// Its child elements, without those that the schema does not know.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let view = self.view;
        let is_element = move |id: &NodeId| !view.node(*id).is(Node::ATTRIBUTE | Node::RAW);
        view.children(self.id).filter(is_element).map(move |id| Self { view, id })
    }

    /// The element at `path`, such as `Fr/OrgId/Nm`. Each step takes the first child of its tag.
    pub fn at(self, path: &str) -> Option<Self> {
        path.split('/').try_fold(self, |parent, tag| parent.children().find(|c| c.tag() == tag))
    }
}
