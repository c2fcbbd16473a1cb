//! rowan keeps every byte of the text. `lossless()` adds what the lexer skips and what it refuses.
//!
//! `cargo run --example rowan_tree [EXPRESSION]`

use std::iter::Peekable;

use lexgen_parser_examples::{MAX_DEPTH, Token};
use lexgen_runtime::{Kind, Lossless, Piece, Vocabulary};
use rowan::{GreenNodeBuilder, SyntaxKind, SyntaxNode};

fn main() {
    print!("{:#?}", parse(&lexgen_parser_examples::input()));
}

/// The kinds of the tree are the lexer's, and these after them.
const MORE_KINDS: [&str; 5] = ["Trivia", "Error", "Root", "Binary", "Group"];
const FIRST: u16 = Token::NAMES.len() as u16;
const TRIVIA: SyntaxKind = SyntaxKind(FIRST);
const ERROR: SyntaxKind = SyntaxKind(FIRST + 1);
const ROOT: SyntaxKind = SyntaxKind(FIRST + 2);
const BINARY: SyntaxKind = SyntaxKind(FIRST + 3);
const GROUP: SyntaxKind = SyntaxKind(FIRST + 4);

/// The operators, loosest first.
const LEVELS: &[&[Token]] = &[&[Token::Plus, Token::Minus], &[Token::Star, Token::Slash]];

/// A kind of the tree, which prints as its name. It is also the marker type that rowan asks for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Syntax(Kind);

impl std::fmt::Debug for Syntax {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(Token::NAMES.iter().chain(&MORE_KINDS).nth(self.0.index().into()).ok_or(std::fmt::Error)?)
    }
}

impl rowan::Language for Syntax {
    type Kind = Self;

    fn kind_from_raw(raw: SyntaxKind) -> Self {
        Self(Kind::new(raw.0))
    }

    fn kind_to_raw(kind: Self) -> SyntaxKind {
        SyntaxKind(kind.0.index())
    }
}

/// Any text has a tree. What does not fit, or is missing, becomes an `Error` node.
fn parse(text: &str) -> SyntaxNode<Syntax> {
    let mut parser =
        Parser { text, pieces: Token::lexer(text).lossless().peekable(), tree: GreenNodeBuilder::new() };
    parser.node(ROOT, |parser| {
        parser.expression(LEVELS, 0);
        if parser.peek().is_some() {
            parser.node(ERROR, |parser| while parser.take() {});
        }
    });
    SyntaxNode::new_root(parser.tree.finish())
}

struct Parser<'s> {
    text: &'s str,
    pieces: Peekable<Lossless<'s, Token>>,
    tree: GreenNodeBuilder<'static>,
}

impl Parser<'_> {
    /// A run of operators of one level is one node, so that a long sum makes no deep tree.
    fn expression(&mut self, levels: &[&[Token]], depth: usize) {
        let Some((operators, tighter)) = levels.split_first() else { return self.operand(depth) };
        let at_operator = |parser: &mut Self| parser.peek().is_some_and(|token| operators.contains(&token));
        self.peek();
        let start = self.tree.checkpoint();
        self.expression(tighter, depth);
        if at_operator(self) {
            self.tree.start_node_at(start, BINARY);
            while at_operator(self) {
                self.take();
                self.expression(tighter, depth);
            }
            self.tree.finish_node();
        }
    }

    fn operand(&mut self, depth: usize) {
        match self.peek() {
            Some(Token::Number(_)) => _ = self.take(),
            Some(Token::Open) if depth < MAX_DEPTH => self.node(GROUP, |parser| {
                parser.take();
                parser.expression(LEVELS, depth + 1);
                match parser.peek() {
                    Some(Token::Close) => _ = parser.take(),
                    _ => parser.node(ERROR, |_| {}),
                }
            }),
            _ => self.node(ERROR, |_| {}),
        }
    }

    fn node(&mut self, kind: SyntaxKind, children: impl FnOnce(&mut Self)) {
        self.tree.start_node(kind);
        children(self);
        self.tree.finish_node();
    }

    /// The next token. Skipped text and errors before it go into the tree.
    fn peek(&mut self) -> Option<Token> {
        loop {
            match self.pieces.peek()? {
                (Piece::Token(token), _) => return Some(*token),
                _ => self.take(),
            };
        }
    }

    /// Moves a piece into the tree, if there is one.
    fn take(&mut self) -> bool {
        let Some((piece, span)) = self.pieces.next() else { return false };
        let kind = match piece {
            Piece::Token(token) => SyntaxKind(token.kind().index()),
            Piece::Skipped => TRIVIA,
            Piece::Error(_) => ERROR,
        };
        self.tree.token(kind, &self.text[span]);
        true
    }
}

#[test]
fn the_tree_has_trivia_and_errors() {
    let expected = r#"Root@0..9
  Binary@0..9
    Number@0..1 "1"
    Trivia@1..2 " "
    Plus@2..3 "+"
    Error@3..4 "?"
    Binary@4..9
      Number@4..5 "2"
      Star@5..6 "*"
      Group@6..9
        Open@6..7 "("
        Number@7..8 "3"
        Trivia@8..9 "\n"
        Error@9..9
"#;
    assert_eq!(format!("{:#?}", parse("1 +?2*(3\n")), expected);
}

#[test]
fn every_text_is_kept_whole() {
    for text in
        ["", " ", "\u{FEFF}1 # a\r\n", ") 1 é 2 ", "1 + + (", &"(".repeat(50_000), &"1+".repeat(50_000)]
    {
        assert_eq!(parse(text).text(), text);
    }
}
