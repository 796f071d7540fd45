//! Text that XML can hold.

use std::ops::Deref;

use compact_str::CompactString;

/// Text with only characters that XML allows. It dereferences to [`str`].
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Text(CompactString);

super::spelled!(Text, String);

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}
