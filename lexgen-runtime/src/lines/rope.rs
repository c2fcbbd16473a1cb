//! A text as a B-tree of pieces, each node with its [`Counts`]. A search or an edit visits one path of the tree.
//!
//! A node that grows too large is split, and one that becomes empty is removed. Small nodes are not merged. The
//! tree only gets higher when its root is split, so its height stays logarithmic in the text ever inserted.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;

use super::counts::Counts;

// The unit tests use small nodes, so that short texts make high trees.
const MAX_PIECE_LEN: usize = if cfg!(test) { 6 } else { 512 };
const MAX_CHILDREN: usize = if cfg!(test) { 4 } else { 16 };

/// A search crosses a piece in strides of this many bytes, and then byte by byte.
const STRIDE: usize = if cfg!(test) { 3 } else { 32 };

#[derive(Clone)]
pub(super) struct Rope<'s> {
    pub counts: Counts,
    content: Content<'s>,
}

#[derive(Clone)]
enum Content<'s> {
    Piece(Cow<'s, [u8]>),
    /// At least one, and all of the same height.
    Children(Vec<Rope<'s>>),
}

/// The start of a text, and the byte that follows it.
#[derive(Clone, Copy)]
pub(super) struct Prefix {
    pub counts: Counts,
    pub next: Option<u8>,
}

impl<'s> Rope<'s> {
    pub fn new(text: &'s [u8]) -> Self {
        Self::root(text.chunks(MAX_PIECE_LEN).map(|piece| Self::leaf(piece.into())).collect())
    }

    pub fn into_owned(self) -> Rope<'static> {
        let content = match self.content {
            Content::Piece(piece) => Content::Piece(piece.into_owned().into()),
            Content::Children(children) => {
                Content::Children(children.into_iter().map(Self::into_owned).collect())
            }
        };
        Rope { counts: self.counts, content }
    }

    /// The longest prefix that `fits`. If a prefix fits, each shorter one must fit too.
    pub fn longest_prefix(&self, fits: impl Fn(&Counts) -> bool) -> Prefix {
        let (mut node, mut counts) = (self, Counts::default());
        let mut take = |next: Counts| Some(counts + next).filter(&fits).map(|sum| counts = sum).is_some();
        let next = loop {
            match &node.content {
                Content::Children(children) => match children.iter().find(|child| !take(child.counts)) {
                    Some(child) => node = child,
                    None => break None,
                },
                Content::Piece(piece) => {
                    let stride = piece.chunks(STRIDE).find(|stride| !take(Counts::of(stride)));
                    break stride
                        .unwrap_or_default()
                        .iter()
                        .copied()
                        .find(|&byte| !take(Counts::of(&[byte])));
                }
            }
        };
        Prefix { counts, next }
    }

    /// The prefix of this length, or the whole text if that is shorter.
    pub fn prefix(&self, len: usize) -> Prefix {
        self.longest_prefix(|counts| counts.len <= len)
    }

    /// Replaces a range, which must lie within the text.
    pub fn replace(&mut self, range: Range<usize>, inserted: &[u8]) {
        let old = core::mem::replace(self, Self::root(Vec::new()));
        *self = Self::root(old.replaced(range, inserted));
    }

    /// The nodes of the same height that take this one's place.
    fn replaced(self, range: Range<usize>, inserted: &[u8]) -> Vec<Self> {
        let children = match self.content {
            Content::Children(children) => children,
            Content::Piece(piece) => {
                let text = [&piece[..range.start], inserted, &piece[range.end..]].concat();
                let pieces = text.chunks(even_share(text.len(), MAX_PIECE_LEN));
                return pieces.map(|piece| Self::leaf(piece.to_vec().into())).collect();
            }
        };
        let (mut kept, mut start, mut inserted) = (Vec::new(), 0, Some(inserted));
        for child in children {
            let end = start + child.counts.len;
            let local = range.start.clamp(start, end) - start..range.end.clamp(start, end) - start;
            // The new text goes into the first child that reaches the range.
            match inserted.take_if(|_| end >= range.start) {
                None if local.is_empty() => kept.push(child),
                None if local.len() == child.counts.len => {}
                text => kept.extend(child.replaced(local, text.unwrap_or_default())),
            }
            start = end;
        }
        Self::parents(kept)
    }

    fn leaf(piece: Cow<'s, [u8]>) -> Self {
        Self { counts: Counts::of(&piece), content: Content::Piece(piece) }
    }

    /// As few parents as can hold these nodes.
    fn parents(nodes: Vec<Self>) -> Vec<Self> {
        let (share, mut nodes) = (even_share(nodes.len(), MAX_CHILDREN), nodes.into_iter());
        let parent = |_| {
            let children: Vec<_> = nodes.by_ref().take(share).collect();
            let counts = children.iter().fold(Counts::default(), |sum, child| sum + child.counts);
            (!children.is_empty()).then_some(Self { counts, content: Content::Children(children) })
        };
        (0..).map_while(parent).collect()
    }

    /// The lowest tree over these nodes.
    fn root(mut nodes: Vec<Self>) -> Self {
        while nodes.len() > 1 {
            nodes = Self::parents(nodes);
        }
        match nodes.pop() {
            Some(Self { content: Content::Children(children), .. }) if children.len() == 1 => {
                Self::root(children)
            }
            root => root.unwrap_or_else(|| Self::leaf(Cow::Borrowed(&[]))),
        }
    }
}

/// The size of each part, if `len` items go into as few parts of at most `most` as possible.
fn even_share(len: usize, most: usize) -> usize {
    len.div_ceil(len.div_ceil(most).max(1)).max(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Rope<'_> {
        /// Appends the text, checks the shape of the tree and returns its height.
        fn check(&self, text: &mut Vec<u8>) -> usize {
            let start = text.len();
            let height = match &self.content {
                Content::Piece(piece) => {
                    assert!(piece.len() <= MAX_PIECE_LEN);
                    text.extend_from_slice(piece);
                    0
                }
                Content::Children(children) => {
                    assert!(children.len() <= MAX_CHILDREN && children.iter().all(|it| it.counts.len > 0));
                    let heights: Vec<_> = children.iter().map(|child| child.check(text)).collect();
                    assert!(heights.iter().all(|&height| height == heights[0]));
                    heights[0] + 1
                }
            };
            assert_eq!(
                (self.counts.len, self.counts.end),
                (text.len() - start, Counts::of(&text[start..]).end)
            );
            height
        }
    }

    #[test]
    fn edits_keep_the_text_the_counts_and_a_low_tree() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut rope, mut text) = (Rope::new(b""), Vec::new());
        for round in 0..3000 {
            let most = if round % 50 == 0 { 900 } else { 4 };
            let start = if round % 1000 < 400 { text.len() } else { rng.usize(..=text.len()) };
            let range = start..text.len().min(start + rng.usize(..most));
            let inserted: Vec<_> = (0..rng.usize(..most)).map(|_| b"a\r\n\x80\xF0"[rng.usize(..5)]).collect();
            rope.replace(range.clone(), &inserted);
            text.splice(range, inserted);
            let mut held = Vec::new();
            assert!(rope.check(&mut held) <= 12);
            assert_eq!(held, text);
            let len = rng.usize(..=text.len());
            let prefix = rope.prefix(len);
            assert_eq!(
                (prefix.counts.end, prefix.next),
                (Counts::of(&text[..len]).end, text.get(len).copied())
            );
        }
    }
}
