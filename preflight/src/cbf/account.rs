//! A CASCADE account, which has two spellings if it is a primary one.

use std::fmt;

/// Four digits for the primary account, a zero, and three for the sub-account.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Account(String);

impl Account {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let is_account = matches!(text.as_bytes(), [_, _, _, _] | [_, _, _, _, b'0', _, _, _])
            && text.bytes().all(|byte| byte.is_ascii_digit());
        is_account.then(|| Self(format!("{text:0<8}")))
    }

    pub(super) fn primary(&self) -> Self {
        self.sub_account("000")
    }

    pub(super) fn sub_account(&self, number: &str) -> Self {
        Self(format!("{}0{number}", &self.0[..4]))
    }
}

impl fmt::Display for Account {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
