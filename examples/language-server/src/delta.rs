//! Remembers which semantic tokens the client has, so that after a change only those near it are sent.
//!
//! Comparing the old list with a new one would take time for the whole file. Instead the lexer's tokens are
//! divided into blocks. A change marks its blocks, and a delta encodes only those again.

use std::ops::Range;

use lexgen_runtime::Change;
use lsp_types::{SemanticToken, SemanticTokensEdit};

use crate::document::Document;
use crate::highlight::Encoder;

/// How many of the lexer's tokens a block gets.
const BLOCK_LEN: usize = 128;

/// The protocol counts the numbers in a list of semantic tokens, and each token has this many.
const NUMBERS: usize = 5;

/// What the client was sent last. The blocks cover all tokens of the document.
pub struct Sent {
    blocks: Vec<Block>,
}

#[derive(Clone, Copy)]
struct Block {
    /// How many of the lexer's tokens it has now.
    tokens: usize,
    /// How many semantic tokens the client has for it.
    sent: usize,
    is_changed: bool,
}

impl Sent {
    /// All semantic tokens of a document.
    pub fn full(document: &Document) -> (Self, Vec<SemanticToken>) {
        let mut sent = Self { blocks: Vec::new() };
        let data = sent.append(document, 0..document.tokens.len());
        (sent, data)
    }

    /// Joins the blocks that a change touches into one changed block.
    pub fn note(&mut self, change: &Change) {
        // The token after the change is included, because the comments before it may have changed.
        let (first, last) = (self.block_of(change.removed.start), self.block_of(change.removed.end));
        let touched = &self.blocks[first..=last];
        let tokens =
            touched.iter().map(|it| it.tokens).sum::<usize>() - change.removed.len() + change.inserted.len();
        let sent = touched.iter().map(|it| it.sent).sum();
        self.blocks.splice(first..=last, [Block { tokens, sent, is_changed: true }]);
    }

    /// The edits that bring the client's list up to date. Their places refer to the old list.
    pub fn delta(&mut self, document: &Document) -> Vec<SemanticTokensEdit> {
        let room = Vec::with_capacity(self.blocks.len());
        let mut old = std::mem::replace(&mut self.blocks, room).into_iter();
        let (mut edits, mut index, mut sent) = (Vec::new(), 0, 0);
        while let Some(mut block) = old.next() {
            if block.is_changed {
                // The next semantic token is relative to the changed ones, so its block is sent too.
                for next in old.by_ref() {
                    (block.tokens, block.sent) = (block.tokens + next.tokens, block.sent + next.sent);
                    if !next.is_changed && next.sent > 0 {
                        break;
                    }
                }
                edits.push(SemanticTokensEdit {
                    start: (sent * NUMBERS) as u32,
                    delete_count: (block.sent * NUMBERS) as u32,
                    data: Some(self.append(document, index..index + block.tokens)),
                });
            } else {
                self.blocks.push(block);
            }
            (index, sent) = (index + block.tokens, sent + block.sent);
        }
        edits
    }

    /// Adds blocks for the tokens at these indices, and returns their semantic tokens.
    fn append(&mut self, document: &Document, indices: Range<usize>) -> Vec<SemanticToken> {
        let (mut encoder, mut data) = (Encoder::at(document, indices.start), Vec::new());
        for start in indices.clone().step_by(BLOCK_LEN) {
            let (block, before) = (start..indices.end.min(start + BLOCK_LEN), data.len());
            data.extend(encoder.tokens(block.clone()));
            self.blocks.push(Block { tokens: block.len(), sent: data.len() - before, is_changed: false });
        }
        data
    }

    /// The block that has the token at `index`, or the last. There is one, since every text has the token `End`.
    fn block_of(&self, index: usize) -> usize {
        let mut end = 0;
        let holds_it = |block: &Block| {
            end += block.tokens;
            end > index
        };
        self.blocks.iter().position(holds_it).unwrap_or(self.blocks.len() - 1)
    }
}
