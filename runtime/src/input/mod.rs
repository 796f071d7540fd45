//! From bytes to checked tapes: decoding, finding each message in its wrapper, and reading it.

mod element;
mod encoding;
mod message;
mod nested;
mod parallel;
mod predict;
mod reader;
mod reading;
mod source;
mod untyped;
mod wrapper;

pub use encoding::decode;
pub use reader::Reader;
pub use reading::{Excerpt, Reading};
pub use untyped::Element;

use crate::Validator;

/// The validators that a [`Reader`] picks from. A [`Validator`] is a catalog of itself.
///
/// Among the candidates for a message, the reader takes one that lists the message's extension,
/// then one whose `select` holds, then the first that has no `select`.
pub trait Catalog: Sync {
    /// The `nth` validator, from 0, for a message id such as `seev.031.002.12`. Outside ISO's
    /// namespaces, the id is the whole namespace.
    fn candidate(&self, message: &str, nth: usize) -> Option<&Validator>;

    /// The ids that have a candidate, to name when a message's has none.
    fn messages(&self) -> Vec<&str>;
}
