//! Expands subpatterns. Logos replaces `(?&name)` as text, so the flags around a use apply inside it too.

use std::collections::HashMap;

use lexgen_compiler::Diagnostic;
use lexgen_compiler::tokens::{Literal, Name, Parsed};

use super::report::Reports;
use super::version::Version;

/// The longest expansion. Subpatterns that each use the previous one twice would otherwise fill the memory.
const MAX_LEN: usize = 1 << 20;

/// Each subpattern as a group, with those that it uses written out.
#[derive(Default)]
pub(super) struct Subpatterns(HashMap<String, String>);

impl Subpatterns {
    pub fn new(written: &[(Name, Literal)], version: Version, reports: &mut Reports) -> Self {
        let mut this = Self::default();
        for (name, text) in written {
            let checked = this.expand(text).and_then(|regex| {
                let parsed = regex_syntax::ast::parse::Parser::new().parse(&regex);
                parsed.map(|_| regex).map_err(|error| Diagnostic::error(&text.place, error.to_string()))
            });
            // After a mistake, define it as any valid regex, so that its uses get no errors of their own.
            let regex = reports.check(checked).unwrap_or_else(|| ".".to_owned());
            let mode = if text.is_bytes { "-u" } else { "u" };
            let group = format!("(?{}:{regex})", if version.subpatterns_keep_mode() { mode } else { "" });
            if this.0.insert(name.text.clone(), group).is_some() {
                reports.add(Diagnostic::error(
                    &name.place,
                    format!("the subpattern `{}` is defined twice", name.text),
                ));
            }
        }
        this
    }

    /// The regex that a string stands for.
    pub fn expand(&self, text: &Literal) -> Parsed<String> {
        let written = if text.is_bytes {
            escape_high_bytes(&text.value)
        } else {
            String::from_utf8_lossy(&text.value).into_owned()
        };
        let mut pieces = written.split("(?&");
        let mut regex = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let is_name = |name: &str| name.chars().all(|unit| unit.is_alphanumeric() || unit == '_');
            let Some((name, rest)) =
                piece.split_once(')').filter(|(name, _)| !name.is_empty() && is_name(name))
            else {
                regex.extend(["(?&", piece]);
                continue;
            };
            let Some(group) = self.0.get(name) else {
                let help = format!("define it before its use, with `#[logos(subpattern {name} = \"...\")]`");
                let error = Diagnostic::error(&text.place, format!("the subpattern `{name}` is undefined"));
                return Err(error.with_help(help));
            };
            regex.extend([group, rest]);
            if regex.len() > MAX_LEN {
                let message =
                    format!("with its subpatterns written out, this regex is longer than {MAX_LEN} bytes");
                return Err(
                    Diagnostic::error(&text.place, message).with_help("use fewer levels of subpatterns")
                );
            }
        }
        Ok(regex)
    }
}

fn escape_high_bytes(bytes: &[u8]) -> String {
    let spell = |&byte: &u8| if byte.is_ascii() { char::from(byte).into() } else { format!("\\x{byte:02X}") };
    bytes.iter().map(spell).collect()
}
