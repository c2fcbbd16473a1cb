//! Breaks code into lines, so that an error in an action shows the action and not a megabyte of tables.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

pub(crate) fn lay_out(code: TokenStream) -> String {
    let mut text = String::new();
    write(code, true, &mut text);
    text
}

fn write(code: TokenStream, in_braces: bool, text: &mut String) {
    for tree in code {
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
            TokenTree::Punct(punct) if in_braces && matches!(punct.as_char(), ';' | ',') => "\n",
            TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint => "",
            _ => " ",
        };
        text.push_str(&tree.to_string());
        text.push_str(gap);
    }
}
