//! Breaks the code for a build script into lines. When rustc reports an error in an action, it then shows
//! that action, and not one line with a megabyte of tables.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

pub fn lay_out(code: TokenStream) -> String {
    let mut text = String::new();
    write(code, true, &mut text);
    text
}

fn write(code: TokenStream, in_braces: bool, text: &mut String) {
    // A comma inside `::<...>` does not end a line, so that an action stays on one line with its types.
    let mut angles = 0_usize;
    for tree in code {
        if let TokenTree::Punct(punct) = &tree {
            match punct.as_char() {
                '<' if angles > 0 || ["::", "=>"].iter().any(|it| text.trim_end().ends_with(it)) => {
                    angles += 1
                }
                '>' => angles = angles.saturating_sub(1),
                _ => {}
            }
        }
        let gap = match &tree {
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Brace => ("{\n", "}\n"),
                    Delimiter::Parenthesis | Delimiter::None => ("(", ") "),
                    Delimiter::Bracket => ("[", "] "),
                };
                text.push_str(open);
                write(group.stream(), group.delimiter() == Delimiter::Brace, text);
                text.push_str(close);
                continue;
            }
            TokenTree::Punct(punct) if in_braces && angles == 0 && matches!(punct.as_char(), ';' | ',') => {
                "\n"
            }
            TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint => "",
            _ => " ",
        };
        text.push_str(&tree.to_string());
        text.push_str(gap);
    }
}
