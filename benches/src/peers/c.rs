//! Lexers in C, from re2c and flex.

use std::process::Command;

use regex_syntax::hir::{Class, Hir, HirKind};

use super::{Library, write};
use crate::corpus::Lexer;
use crate::spec::{Spec, in_cache};

#[derive(Clone, Copy, Debug)]
pub enum Tool {
    Re2c,
    Flex,
}

impl Tool {
    /// Builds the tool's lexer for a grammar and loads it, if the tool is installed.
    pub fn load(self, spec: &Spec) -> Option<Lexer> {
        let (program, flags, template) = match self {
            Self::Re2c => ("re2c", "-b", include_str!("scanner.re")),
            Self::Flex => ("flex", "-8Cf", include_str!("scanner.l")),
        };
        let rule = |(regex, kind): (String, Option<u32>)| {
            // These grammars name no character beyond ASCII, so on valid UTF-8 bytes will do.
            let hir = regex_syntax::ParserBuilder::new().unicode(false).utf8(false).build().parse(&regex);
            let action = kind.map_or("SKIP".to_owned(), |kind| format!("TOKEN({kind})"));
            format!("{} {{ {action}; }}\n", translate(&hir.expect("the grammar is for ASCII")))
        };
        let input = template.replace("RULES\n", &String::from_iter(spec.regexes().into_iter().map(rule)));
        let (name, harness) = (format!("{self:?}-{}", spec.name), include_str!("harness.c"));
        let compile = ["-O2", "-shared", "-fPIC", "-fvisibility=hidden", "harness.c", "-o", "scanner.so"];
        let library = Library::cached(&name, (&input, harness, flags, compile), || {
            let folder = in_cache("peers").join(&name);
            write(&folder.join("harness.c"), harness);
            write(&folder.join("input"), &input);
            let run = |program, arguments: &[&str]| {
                Command::new(program).args(arguments).current_dir(&folder).status().ok()
            };
            assert!(run(program, &[flags, "-o", "scanner.c", "input"])?.success());
            assert!(run("cc", &compile)?.success());
            Some(folder.join("scanner.so"))
        });
        Some(library?.lexer("run"))
    }
}

/// The syntax that re2c and flex share: classes, groups and operators.
fn translate(hir: &Hir) -> String {
    let parts = || hir.kind().subs().iter().map(translate).collect::<Vec<_>>();
    // NUL ends the input, which is the fastest way to use re2c: it then checks no bounds.
    let range = |first: u32, last: u32| format!("\\x{:02X}-\\x{last:02X}", first.max(1));
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.iter().map(|byte| format!("[\\x{byte:02X}]")).collect(),
        HirKind::Class(Class::Bytes(class)) => {
            format!(
                "[{}]",
                String::from_iter(class.iter().map(|it| range(it.start().into(), it.end().into())))
            )
        }
        HirKind::Class(Class::Unicode(class)) => {
            format!(
                "[{}]",
                String::from_iter(class.iter().map(|it| range(it.start().into(), it.end().into())))
            )
        }
        HirKind::Concat(_) | HirKind::Capture(_) => parts().concat(),
        HirKind::Alternation(_) => format!("({})", parts().join("|")),
        HirKind::Repetition(repetition) => match (repetition.min, repetition.max) {
            (0, None) => format!("({})*", parts()[0]),
            (1, None) => format!("({})+", parts()[0]),
            (0, Some(1)) => format!("({})?", parts()[0]),
            _ => panic!("counted repetition is not translated"),
        },
        HirKind::Empty | HirKind::Look(_) => panic!("{hir} is not translated"),
    }
}
