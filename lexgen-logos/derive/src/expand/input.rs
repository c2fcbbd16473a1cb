//! Decides whether an enum lexes text or bytes.

use lexgen_compiler::tokens::words;

use super::callback::spelling;
use super::item::Item;
use super::version::Bytes;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Input {
    Text,
    Bytes,
    /// `source` names a type, and only rustc can tell what it dereferences to. Tables that read bytes serve for both.
    Unknown,
}

impl Input {
    /// What the attributes say. Under [`Bytes::Either`], what the patterns match can still turn text into bytes.
    pub fn declared(item: &Item) -> Self {
        if let Some(source) = &item.options.source {
            return match spelling(source).as_str() {
                "str" => Self::Text,
                _ if words(source).iter().any(|word| word == "u8") => Self::Bytes,
                _ => Self::Unknown,
            };
        }
        let is_bytes = match item.version.bytes() {
            Bytes::Implied => item.definitions().any(|(_, definition)| definition.text.is_bytes),
            Bytes::Stated | Bytes::Either => item.options.is_utf8 == Some(false),
        };
        if is_bytes { Self::Bytes } else { Self::Text }
    }
}
