//! rowan keeps every byte of the text. `lossless()` adds what the lexer skips and what it refuses.
//!
//! `cargo run --example rowan_tree [EXPRESSION]`

use std::iter::Peekable;

use lexgen_parser_examples::MAX_DEPTH;
use lexgen_runtime::{KindSet, Lossless, Piece};
use rowan::{GreenNodeBuilder, SyntaxKind, SyntaxNode};

fn main() {
    print!("{:#?}", parse(&lexgen_parser_examples::input()));
}

lexgen_macro::lexer! {
    #[derive(Clone, Copy)]
    #[lexer(kind = Kind)]
    enum Token;

    skip r"\s+" | r"#.*";
    Number = r"[0-9]+(\.[0-9]+)?";
    #[lexer(sets(SUM))] Plus = "+";
    #[lexer(sets(SUM))] Minus = "-";
    #[lexer(sets(PRODUCT))] Star = "*";
    #[lexer(sets(PRODUCT))] Slash = "/";
    Open = "(";
    Close = ")";

    // No rule gives these. They are here so that the tree has one enum of kinds.
    Trivia; Error; Root; Binary; Group;
}

/// The operators, loosest first.
const LEVELS: &[KindSet<Kind>] = &[Kind::SUM, Kind::PRODUCT];

impl rowan::Language for Kind {
    type Kind = Self;

    fn kind_from_raw(raw: SyntaxKind) -> Self {
        Self::from_index(raw.0).expect("the tree has only our kinds")
    }

    fn kind_to_raw(kind: Self) -> SyntaxKind {
        SyntaxKind(kind.index())
    }
}

/// Any text has a tree. What does not fit, or is missing, becomes an `Error` node.
fn parse(text: &str) -> SyntaxNode<Kind> {
    let mut parser =
        Parser { text, pieces: Token::lexer(text).lossless().peekable(), tree: GreenNodeBuilder::new() };
    parser.node(Kind::Root, |parser| {
        parser.expression(LEVELS, 0);
        if parser.peek().is_some() {
            parser.node(Kind::Error, |parser| while parser.take() {});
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
    fn expression(&mut self, levels: &[KindSet<Kind>], depth: usize) {
        let Some((operators, tighter)) = levels.split_first() else { return self.operand(depth) };
        let at_operator = |parser: &mut Self| parser.peek().is_some_and(|kind| operators.contains(kind));
        self.peek();
        let start = self.tree.checkpoint();
        self.expression(tighter, depth);
        if at_operator(self) {
            self.tree.start_node_at(start, SyntaxKind(Kind::Binary.index()));
            while at_operator(self) {
                self.take();
                self.expression(tighter, depth);
            }
            self.tree.finish_node();
        }
    }

    fn operand(&mut self, depth: usize) {
        match self.peek() {
            Some(Kind::Number) => _ = self.take(),
            Some(Kind::Open) if depth < MAX_DEPTH => self.node(Kind::Group, |parser| {
                parser.take();
                parser.expression(LEVELS, depth + 1);
                match parser.peek() {
                    Some(Kind::Close) => _ = parser.take(),
                    _ => parser.node(Kind::Error, |_| {}),
                }
            }),
            _ => self.node(Kind::Error, |_| {}),
        }
    }

    fn node(&mut self, kind: Kind, children: impl FnOnce(&mut Self)) {
        self.tree.start_node(SyntaxKind(kind.index()));
        children(self);
        self.tree.finish_node();
    }

    /// The kind of the next token. Skipped text and errors before it go into the tree.
    fn peek(&mut self) -> Option<Kind> {
        loop {
            match self.pieces.peek()? {
                (Piece::Token(token), _) => return Some(Kind::of(token)),
                _ => self.take(),
            };
        }
    }

    /// Moves a piece into the tree, if there is one.
    fn take(&mut self) -> bool {
        let Some((piece, span)) = self.pieces.next() else { return false };
        let kind = match piece {
            Piece::Token(token) => Kind::of(&token),
            Piece::Skipped => Kind::Trivia,
            Piece::Error(_) => Kind::Error,
        };
        self.tree.token(SyntaxKind(kind.index()), &self.text[span]);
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
