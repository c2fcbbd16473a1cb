//! `LineIndex` and `TokenList` after random edits, against counting and lexing from scratch.

use std::ops::Range;

use fastrand::Rng;
use lexgen_runtime::{ColumnUnit, EditorPosition, ErrorKind, LexError, LineIndex, Locator, TokenList};
use lexgen_tests::seeds;

const UNITS: [ColumnUnit; 3] = [ColumnUnit::Bytes, ColumnUnit::Utf16, ColumnUnit::Chars];

fn text_of(rng: &mut Rng, pieces: &[&str], count: usize) -> String {
    (0..count).map(|_| pieces[rng.usize(..pieces.len())]).collect()
}

fn round_down(text: &str, offset: usize) -> usize {
    (0..=offset).rfind(|&at| text.is_char_boundary(at)).unwrap()
}

/// Edits the text, mostly a little, and returns the replaced range and what was inserted.
fn edit(rng: &mut Rng, text: &mut String, pieces: &[&str]) -> (Range<usize>, String) {
    let most = if rng.u8(..8) == 0 { 1500 } else { 4 };
    let start = round_down(text, if rng.u8(..8) == 0 { 0 } else { rng.usize(..=text.len()) });
    let (replaced, count) = (start..round_down(text, start + rng.usize(..most)), rng.usize(..most / 2));
    let inserted = text_of(rng, pieces, count);
    text.replace_range(replaced.clone(), &inserted);
    (replaced, inserted)
}

fn width(text: &str, unit: ColumnUnit) -> u32 {
    let widths = [text.len(), text.encode_utf16().count(), text.chars().count()];
    widths[UNITS.iter().position(|&it| it == unit).unwrap()] as u32
}

fn line_spans(text: &str) -> Vec<Range<usize>> {
    let ends = regex::Regex::new("\r\n|\r|\n").unwrap();
    let start = |line: &str| line.as_ptr() as usize - text.as_ptr() as usize;
    ends.split(text).map(|line| start(line)..start(line) + line.len()).collect()
}

fn check_lines(rng: &mut Rng, index: &LineIndex<'_>, text: &str) {
    let lines = line_spans(text);
    assert_eq!((index.line_count(), index.line_span(lines.len())), (lines.len(), None));
    for offset in
        [0, 3.min(text.len()), text.len()].into_iter().chain((0..8).map(|_| rng.usize(..=text.len())))
    {
        let mut locator = Locator::new();
        locator.advance(&text.as_bytes()[..offset]);
        assert_eq!(
            index.position(offset),
            Some(locator.advance(&text.as_bytes()[offset..text.len().min(offset + 1)]))
        );

        let line = lines.iter().rposition(|line| line.start <= offset).unwrap();
        let Range { start, end } = lines[line];
        assert_eq!(index.line_span(line), Some(start..end));
        for unit in UNITS {
            let character = width(&text[start..round_down(text, offset.min(end))], unit);
            let position = EditorPosition { line: line as u32, character };
            assert_eq!(index.editor_position(offset, unit), Some(position));

            let character = character + [0, 1, 2, u32::MAX - character][offset % 4];
            let fits = |&at: &usize| text.is_char_boundary(at) && width(&text[start..at], unit) <= character;
            let expected = (start..=end).rfind(fits).unwrap();
            assert_eq!(index.offset(EditorPosition { character, ..position }, unit), expected);
            assert_eq!(
                index.offset(EditorPosition { line: lines.len() as u32, character }, unit),
                text.len()
            );
        }
    }
    assert_eq!(index.editor_position(text.len() + 1, ColumnUnit::Utf16), None);
}

#[test]
fn positions_and_offsets_agree_with_counting() {
    for seed in seeds(6) {
        let mut rng = Rng::with_seed(seed);
        let long = "long line ".repeat(30);
        let pieces = ["a", "é", "€", "🦀", "\r", "\n", "\r\n", "\u{FEFF}", &long];
        let pieces = &pieces[..8 + seed as usize % 2];
        let original = text_of(&mut rng, pieces, [0, 40, 600][seed as usize % 3]);
        let (mut index, mut text) = (LineIndex::new(&original), original.clone());
        for _ in 0..10 {
            check_lines(&mut rng, &index, &text);
            let (replaced, inserted) = edit(&mut rng, &mut text, pieces);
            index.edit(replaced, inserted).unwrap();
        }
        assert_eq!(index.edit(0..text.len() + 1, "x").unwrap_err().kind(), ErrorKind::BadOffset);
        check_lines(&mut rng, &index.into_owned(), &text);
    }
}

#[derive(Debug, PartialEq)]
enum Error {
    Lex(ErrorKind, Option<usize>),
    Odd(Range<usize>),
}

impl From<LexError> for Error {
    fn from(error: LexError) -> Self {
        Self::Lex(error.kind(), error.entered_at())
    }
}

lexgen_macro::lexer! {
    #[lexer(error = Error, max_depth = 3)]
    enum Token;

    skip " ";
    Word = r"[a-z]+";
    Even = r"[0-9]+" => |lex| if lex.slice().len() % 2 == 0 { Ok(()) } else { Err(Error::Odd(lex.span())) };
    Peeking = "!" => |lex| lex.peek().is_some_and(Result::is_ok);
    // Its extra tokens are empty, overlap and come out of order.
    Triple = "<=>" => |lex| {
        let Range { start, end } = lex.span();
        lex.emit(Token::Word, end..end);
        lex.emit(Token::Word, start + 1..end);
    };
    error("no accents") "é";
    skip "(" -> push(Inner);
    Close = ")" -> pop;
    End = end;
    mode Inner: Main {}
}

#[test]
fn a_token_list_finds_its_items_and_errors() {
    let pieces = ["ab", " ", " ", "1", "!", "?", "é", "<=>", "(", ")"];
    let mut causes = std::collections::HashSet::new();
    for seed in seeds(12) {
        let mut rng = Rng::with_seed(seed);
        let mut text = text_of(&mut rng, &pieces, [10, 1000][seed as usize % 2]);
        let mut list = TokenList::new(Token::lexer(&text));
        for _ in 0..12 {
            list.edit(edit(&mut rng, &mut text, &pieces).0, Token::lexer(&text)).unwrap();
            let items: Vec<_> = Token::lexer(&text).spanned().collect();
            let errors =
                items.iter().enumerate().filter_map(|(index, it)| Some((index, it.0.as_ref().err()?)));
            assert_eq!(list.errors().count(), errors.clone().count());
            for ((index, error), (listed_index, listed)) in errors.zip(list.errors()) {
                let cause = if let Error::Lex(kind, _) = error { *kind } else { ErrorKind::Rejected };
                assert_eq!((listed_index, listed.error), (index, Some(cause)));
                assert_eq!(list.error(index, Token::lexer(&text)).as_ref(), Some(error));
                causes.insert(cause);
            }
            assert_eq!(list.error(list.len() - 1, Token::lexer(&text)), None);

            let spans = || items.iter().map(|(_, span)| span.clone());
            assert!(list.tokens_in(0..text.len()).map(|it| it.span).eq(spans()));
            for start in (0..20).map(|_| rng.usize(..text.len() + 2)) {
                assert_eq!(list.index_at(start), spans().position(|span| span.contains(&start)));
                let range = start..start + start % 9;
                let is_in = |span: &Range<usize>| {
                    let is_at_end = span.start == text.len() && range.end == text.len();
                    range.contains(&span.start) || span.clone().any(|at| range.contains(&at)) || is_at_end
                };
                assert!(list.tokens_in(range.clone()).map(|it| it.span).eq(spans().filter(is_in)));
            }
        }
    }
    assert_eq!(causes.len(), 6, "{causes:?}");
}

#[test]
fn an_error_whose_cause_changes_is_part_of_the_change() {
    lexgen_macro::lexer! {
        enum Token;
        skip "(" -> switch(Other);
        skip " ";
        Refused = "x" => |_| false;
        mode Other {}
    }
    let mut list = TokenList::new(Token::lexer(" x"));
    assert_eq!(list.edit(0..1, Token::lexer("(x")).unwrap().inserted, 0..1);
    assert_eq!(list.get(0).unwrap().error, Some(ErrorKind::NoMatch));
}

#[test]
fn an_error_made_from_the_mode_stack_has_the_offsets_of_the_edited_text() {
    lexgen_macro::lexer! {
        #[lexer(error = Error)]
        enum Token;
        skip " ";
        Quote = "'" -> push(Text);
        mode Text {
            Word = r"[a-z]+";
            Quote = "'" -> pop;
            LineEnd = "\n" => |lex| {
                let start = lex.mode_stack().next().and_then(|it| it.entered_at).unwrap();
                lex.pop_mode()?;
                Err(Error::Odd(start..lex.span().start))
            };
        }
    }
    let mut list = TokenList::new(Token::lexer("'abcd' 'efgh\n "));
    let text = "   'abcd' 'efgh\n ";
    list.edit(0..0, Token::lexer(text)).unwrap();
    let errors = list.errors().filter_map(|(index, _)| list.error(index, Token::lexer(text)));
    assert_eq!(Vec::from_iter(errors), [Error::Odd(10..15)]);
}
