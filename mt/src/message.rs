//! One message as it was written, whatever its layout.

use std::fmt;

use isotailor_runtime::{Error, Finding, Kind, Tree};

use crate::{Field, Layouts, Reader, Sequence, blocks, tree};

/// A text block whose sequences nest, with any FIN blocks around it. It displays as it was read.
///
/// ```
/// use isotailor_mt::Message;
///
/// let text = std::fs::read_to_string("examples/instruction.mt565")?;
/// let message = Message::parse(&text)?;
/// let quantity = message.text().sequence("CAINST").and_then(|it| it.field("36a::QINS")).unwrap();
/// assert_eq!(quantity.content(), ":QINS//UNIT/600,");
/// assert_eq!(quantity.value().as_deref(), Some("600"));
/// assert_eq!(message.to_string(), text.trim_end());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub(crate) message_type: String,
    /// All before the first field.
    pub(crate) lead: String,
    pub(crate) fields: Vec<Field>,
    /// All after the last field.
    pub(crate) trailer: String,
    pub(crate) line_end: &'static str,
    pub(crate) line: u64,
}

impl Message {
    /// Reads one message that fits its unrestricted layout. For others, use a [`Reader`].
    pub fn parse(input: impl AsRef<[u8]>) -> Result<Self, Error> {
        let mut readings = Reader::new(&Layouts, input.as_ref());
        let invalid = |finding| isotailor_runtime::Report::new(None, None, vec![finding]);
        let Some(first) = readings.next().transpose()? else {
            return Err(Error::Invalid(invalid(crate::read::no_message())));
        };
        let message = first.message.filter(|_| first.report.is_valid());
        let message = message.ok_or(Error::Invalid(first.report))?;
        let Some(second) = readings.next().transpose()? else { return Ok(message) };
        let finding = Finding::new(Kind::Syntax, "second-message", "more follows the message");
        Err(Error::Invalid(invalid(finding.at("", second.line(), 1))))
    }

    /// A bare text block from sequences and fields, which have the tags and values of a layout.
    /// The root's tag is the message's type.
    ///
    /// It refuses a value that its field's format cannot hold. A [`Reader`] checks the layout.
    pub fn from_tree(tree: &Tree) -> Result<Self, Finding> {
        let (lead, trailer) = Default::default();
        let (message_type, fields) = (tree.tag.clone(), tree::to_fields(tree)?);
        Ok(Self { message_type, lead, fields, trailer, line_end: "\r\n", line: tree.line })
    }

    /// The same text in the blocks of a FIN input message, unless one of the two is no BIC.
    pub fn addressed(&self, sender: &str, receiver: &str) -> Option<Self> {
        let (blocks, end) =
            (blocks::addressed(&self.message_type, sender, receiver)?, self.line_end);
        Some(Self {
            lead: format!("{blocks}{{4:{end}"),
            trailer: format!("{end}-}}"),
            ..self.clone()
        })
    }

    /// Its type, such as `MT565`.
    pub fn message_type(&self) -> &str {
        &self.message_type
    }

    /// The sender's BIC, of 11 characters, if the message has FIN's headers.
    pub fn sender(&self) -> Option<String> {
        blocks::route(&self.lead).0
    }

    /// The receiver's BIC, of 11 characters, if the message has FIN's headers.
    pub fn receiver(&self) -> Option<String> {
        blocks::route(&self.lead).1
    }

    /// The text block, which holds the outermost sequences.
    pub fn text(&self) -> Sequence<'_> {
        Sequence { name: &self.message_type, line: self.line, fields: &self.fields }
    }

    /// Every field in order, with each `16R` and `16S`.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fields: Vec<_> = self.fields.iter().map(Field::to_string).collect();
        write!(f, "{}{}{}", self.lead, fields.join("\n").replace('\n', self.line_end), self.trailer)
    }
}
