//! The stack of modes.
//!
//! Cloning a stack and telling two apart take constant time, since peeks, checkpoints and edits do both at any
//! depth. For that, all but the lowest frames lie in shared pages, which are copied when they are written to.

#[cfg(all(feature = "alloc", not(target_has_atomic = "ptr")))]
pub(crate) use alloc::rc::Rc as Shared;
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pub(crate) use alloc::sync::Arc as Shared;

use lexgen_engine::format::{Command, ModeId};

use crate::ErrorKind;

/// How many frames the stack holds itself. Without an allocator, that is the limit of its depth.
const HELD: usize = if cfg!(feature = "alloc") { 2 } else { 64 };

/// A mode in the low 16 bits, and above them the offset in the whole input at which it was entered.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Frame(u64);

impl Frame {
    #[inline(always)]
    fn new(mode: ModeId, entered: u64) -> Self {
        Self(entered << 16 | u64::from(mode.0))
    }

    #[inline(always)]
    pub fn mode(self) -> ModeId {
        ModeId(self.0 as u16)
    }

    pub fn entered(self) -> u64 {
        self.0 >> 16
    }
}

#[derive(Clone)]
pub(crate) struct ModeStack {
    current: Frame,
    /// How many frames lie below the current one.
    depth: usize,
    lowest: [Frame; HELD],
    #[cfg(feature = "alloc")]
    pages: Pages,
}

impl ModeStack {
    /// The stack of a new lexer.
    pub const MAIN: Self = Self {
        current: Frame(0),
        depth: 0,
        lowest: [Frame(0); HELD],
        #[cfg(feature = "alloc")]
        pages: Pages(None),
    };

    #[inline(always)]
    pub fn current(&self) -> Frame {
        self.current
    }

    #[inline(always)]
    pub fn depth(&self) -> u32 {
        self.depth as u32
    }

    /// Where the current mode was entered, unless it is the `Main` at the bottom.
    #[inline]
    pub fn entered(&self) -> Option<u64> {
        (self.depth > 0 || self.current.mode() != ModeId::MAIN).then_some(self.current.entered())
    }

    /// The current frame, and then those below it.
    pub fn frames(&self) -> impl Iterator<Item = Frame> {
        #[cfg(feature = "alloc")]
        let paged = self
            .pages
            .iter()
            .flat_map(|page| page.frames.iter().take(self.depth.saturating_sub(HELD + page.first)).rev());
        #[cfg(not(feature = "alloc"))]
        let paged = core::iter::empty();
        core::iter::once(&self.current).chain(paged).chain(self.lowest.iter().take(self.depth).rev()).copied()
    }

    /// Runs a command for a token at `offset`, or leaves the stack as it is and says why not.
    #[inline(always)]
    pub fn apply(&mut self, command: Command, offset: u64, max_depth: u32) -> Result<(), ErrorKind> {
        match command {
            Command::Stay => {}
            Command::Switch(mode) if mode == self.current.mode() => {}
            Command::Switch(mode) => self.current = Frame::new(mode, offset),
            Command::Push(_) if self.depth() >= max_depth => return Err(ErrorKind::TooDeep),
            Command::Push(mode) => {
                match self.lowest.get_mut(self.depth) {
                    Some(place) => *place = self.current,
                    #[cfg(feature = "alloc")]
                    None => self.pages.write(self.depth - HELD, self.current),
                    #[cfg(not(feature = "alloc"))]
                    None => return Err(ErrorKind::TooDeep),
                }
                (self.current, self.depth) = (Frame::new(mode, offset), self.depth + 1);
            }
            Command::Pop => {
                self.depth = self.depth.checked_sub(1).ok_or(ErrorKind::NothingToPop)?;
                #[cfg(feature = "alloc")]
                if self.depth >= HELD {
                    self.current = self.pages.pop_to(self.depth - HELD);
                    return Ok(());
                }
                self.current = self.lowest[self.depth];
            }
        }
        Ok(())
    }
}

#[cfg(feature = "alloc")]
impl ModeStack {
    /// Whether the two have the same modes.
    #[inline]
    pub fn has_modes_of(&self, other: &Self) -> bool {
        self.agrees(other, |_, ours, theirs| ours.mode() == theirs.mode())
    }

    /// Whether the two would also give the same errors. No error says where the outermost `Main` was entered.
    #[cfg(feature = "rayon")]
    pub fn is_same(&self, other: &Self) -> bool {
        self.agrees(other, |depth, ours, theirs| {
            ours == theirs || depth == 0 && [ours.mode(), theirs.mode()] == [ModeId::MAIN; 2]
        })
    }

    /// Compares the frames at each depth, down to the first page that the two share.
    #[inline]
    fn agrees(&self, other: &Self, is_same: impl Fn(usize, Frame, Frame) -> bool) -> bool {
        let are_same = |first: usize, ours: &[Frame], theirs: &[Frame]| {
            (first..self.depth).zip(ours.iter().zip(theirs)).all(|(depth, (&a, &b))| is_same(depth, a, b))
        };
        if self.depth != other.depth
            || !is_same(self.depth, self.current, other.current)
            || !are_same(0, &self.lowest, &other.lowest)
        {
            return false;
        }
        let [ours, theirs] =
            [self, other].map(|it| it.pages.iter().skip_while(|page| HELD + page.first >= self.depth));
        ours.zip(theirs).take_while(|&(ours, theirs)| !core::ptr::eq(ours, theirs)).all(|(ours, theirs)| {
            ours.hash == theirs.hash && are_same(HELD + ours.first, &ours.frames, &theirs.frames)
        })
    }
}

/// A list of pages, the highest first. The highest may be unused, so that a depth that wavers allocates nothing.
#[cfg(feature = "alloc")]
#[derive(Clone)]
struct Pages(Option<Shared<Page>>);

#[cfg(feature = "alloc")]
#[derive(Clone)]
struct Page {
    /// How many frames the pages below hold.
    first: usize,
    frames: [Frame; 16],
    /// A hash of the modes in the pages below, which tells most stacks apart at once.
    hash: u64,
    below: Pages,
}

#[cfg(feature = "alloc")]
impl Pages {
    fn iter(&self) -> impl Iterator<Item = &Page> {
        core::iter::successors(self.0.as_deref(), |page| page.below.0.as_deref())
    }

    /// Writes the frame after the first `len`.
    #[inline(never)]
    fn write(&mut self, len: usize, frame: Frame) {
        if let Some(page) = self.0.as_mut().filter(|page| len - page.first < page.frames.len()) {
            let page = Shared::make_mut(page);
            page.frames[len - page.first] = frame;
            return;
        }
        let mix = |hash: u64, frame: &Frame| {
            (hash.rotate_left(26) ^ (u64::from(frame.mode().0) + 1)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        let hash = self.0.as_ref().map_or(0, |full| full.frames.iter().fold(full.hash, mix));
        self.0 =
            Some(Shared::new(Page { first: len, frames: [frame; 16], hash, below: Self(self.0.take()) }));
    }

    /// The frame after the first `len`, which is the highest.
    #[inline(never)]
    fn pop_to(&mut self, len: usize) -> Frame {
        if let Some(unused) = self.0.as_ref().filter(|page| page.first > len) {
            *self = unused.below.clone();
        }
        self.0.as_ref().map(|page| page.frames[len - page.first]).expect("each pushed frame has a page")
    }

    /// Drops one page after the other. The derived drop would recurse as deep as the stack.
    #[cold]
    fn unlink(highest: Shared<Page>) {
        let mut next = Some(highest);
        while let Some(page) = next {
            next = Shared::into_inner(page).and_then(|mut page| page.below.0.take());
        }
    }
}

#[cfg(feature = "alloc")]
impl Drop for Pages {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(highest) = self.0.take() {
            Self::unlink(highest);
        }
    }
}
