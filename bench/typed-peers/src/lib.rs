//! Reads and writes the benchmark's messages with the types that xsd-parser generates.

use std::fmt::Debug;

use anyhow::Result;
use serde::{Serialize, de::DeserializeOwned};
use xsd_parser_types::quick_xml::{
    DeserializeSync, SerializeSync, SliceReader, WithDeserializer, WithSerializer, Writer,
};

#[allow(warnings, clippy::all)]
mod own {
    include!(concat!(env!("OUT_DIR"), "/own.rs"));
}

#[allow(warnings, clippy::all)]
mod derived {
    include!(concat!(env!("OUT_DIR"), "/serde.rs"));
}

/// What reads and writes the types.
#[derive(Clone, Copy)]
pub enum Peer {
    /// The code that xsd-parser generates for quick-xml.
    XsdParser,
    /// quick-xml's support for serde.
    Serde,
}

/// A header or a `Document` that was read.
pub trait Typed {
    /// As XML.
    fn write(&self, is_indented: bool) -> Result<Vec<u8>>;
}

macro_rules! readers {
    ($($module:ident $root:ident),*) => {
        impl Peer {
            $(pub fn $module(self, xml: &str) -> Result<Box<dyn Typed>> {
                match self {
                    Self::XsdParser => Own::<own::$module::m::$root>::read(xml, concat!("m:", stringify!($root))),
                    Self::Serde => Derived::<derived::$module::m::$root>::read(xml, stringify!($root)),
                }
            })*
        }
    };
}

readers!(header AppHdr, instruction Document, status Document, announcement Document, statement Document);

/// A value and the tag of its element.
struct Own<T>(T, &'static str);

impl<T: WithDeserializer + WithSerializer + Debug + 'static> Own<T> {
    fn read(xml: &str, root: &'static str) -> Result<Box<dyn Typed>> {
        Ok(Box::new(Self(T::deserialize(&mut SliceReader::new(xml))?, root)))
    }
}

impl<T: WithSerializer> Typed for Own<T> {
    fn write(&self, is_indented: bool) -> Result<Vec<u8>> {
        let xml = Vec::with_capacity(4096);
        let mut writer =
            if is_indented { Writer::new_with_indent(xml, b' ', 2) } else { Writer::new(xml) };
        self.0.serialize(self.1, &mut writer)?;
        Ok(writer.into_inner())
    }
}

/// A value and the tag of its element.
struct Derived<T>(T, &'static str);

impl<T: DeserializeOwned + Serialize + 'static> Derived<T> {
    fn read(xml: &str, root: &'static str) -> Result<Box<dyn Typed>> {
        Ok(Box::new(Self(quick_xml::de::from_str(xml)?, root)))
    }
}

impl<T: Serialize> Typed for Derived<T> {
    fn write(&self, is_indented: bool) -> Result<Vec<u8>> {
        let mut text = String::with_capacity(4096);
        let mut serializer = quick_xml::se::Serializer::with_root(&mut text, Some(self.1))?;
        if is_indented {
            serializer.indent(' ', 2);
        }
        self.0.serialize(serializer)?;
        Ok(text.into_bytes())
    }
}
