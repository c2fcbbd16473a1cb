// The menu of examples. Each sets the part of the state that it is about.

import c from "../../examples/grammars/c.lexgen?raw";
import json from "../../examples/grammars/json.lexgen?raw";
import rust from "../../examples/grammars/rust.lexgen?raw";
import { type State, validState } from "./state";

const STRINGS = String.raw`// A string is a mode, and code can nest inside it.
#[derive(Debug, PartialEq)]
pub enum Token;

skip r"\s+" | r"//[^\n]*";

Let = "let";
If = "if";
Name = r"[a-z_][a-z0-9_]*";
Number = r"[0-9]+(\.[0-9]+)?";
Range = "..";
Operator = r"[-+*/=<>]" | "==";
Bracket = r"[()\[\]]";
Comma = ",";
Semicolon = ";";
Quote = "\"" -> push(Text);

mode Text {
    Chars = r#"[^"\\{]+"#;
    Escape = r"\\.";
    Open = "{" -> push(Code);
    Quote = "\"" -> pop;
}

// It has all the rules of Main, and one more.
mode Code: Main {
    Close = "}" -> pop;
}
`;

const STRINGS_INPUT = String.raw`// Click on a token to see why it won.
let letters = alphabet[0..26];
let price = 4.75 * count;

if price > 100 print("Dear {name},\n{count} of
    {plural("item", "{kind}s")} cost {price}.");
`;

const JSON_INPUT = String.raw`{
  "name": "Zoë \"Z\" M\u00fcller",
  "scores": [12, -0.5, 6.02e23],
  "active": true,
  "partner": null
}
`;

const RUST_INPUT = `/// The longest of some words.
fn longest<'a>(words: &[&'a str]) -> Option<&'a str> {
    let mut best = None;
    for i in 0..words.len() {
        if best.is_none_or(|it: &str| it.len() < words[i].len()) {
            best = Some(words[i]);
        }
    }
    println!("{best:?} scores {}", 2.5e3);
    best
}
`;

const C_INPUT = String.raw`/* Counts the lines of a text. */
static int lines(const char *text) {
    int count = 0;
    while (*text != '\0')
        count += *text++ == '\n';
    printf("%d lines, %f%%\n", count, 0x64 * 1.5e-2);
    return count;
}
`;

function lexer(grammar: string, input: string, token: number): Partial<State> {
  return {
    page: "lexer",
    output: "tokens",
    grammar: grammar.replaceAll("\r", ""),
    input,
    token,
    mode: "",
    rule: "",
  };
}

function automaton(fields: Partial<State>): Partial<State> {
  return {
    page: "automata",
    view: "stages",
    kind: "regex",
    notation: "textbook",
    otherKind: "regex",
    step: 0,
    ...fields,
  };
}

export const EXAMPLES: Record<string, Record<string, Partial<State>>> = {
  Lexers: {
    "Strings with modes": lexer(STRINGS, STRINGS_INPUT, 0),
    JSON: lexer(json, JSON_INPUT, 1),
    Rust: lexer(rust, RUST_INPUT, 1),
    C: lexer(c, C_INPUT, 1),
  },
  Automata: {
    "(a|b)*abb": automaton({ regex: "(a|b)*abb", word: "ababb", other: "(a|b)*bb" }),
    "The 2ⁿ blow-up": automaton({
      notation: "usual",
      regex: "[ab]*a[ab]{3}",
      word: "babbb",
      other: "[ab]*a[ab]{2}",
    }),
    "An NFA from a book": automaton({
      kind: "file",
      notation: "book",
      file: validState({}).file,
      word: "1001",
      other: "(0 + 1)* 0 1",
    }),
  },
};

export const FIRST_STATE = validState(lexer(STRINGS, STRINGS_INPUT, 0));
