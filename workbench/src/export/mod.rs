//! Writes a profile for other tools and for people. An export lists what its language cannot
//! state, so nothing is dropped in silence.

mod definitions;
mod json_schema;
pub(crate) mod prose;
mod reference;
mod xsd;

pub use json_schema::json_schema;
pub use reference::html;
pub use xsd::{XsdFile, xsd};
