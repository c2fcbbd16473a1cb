//! The stack of modes. Cloning and telling two apart take constant time, since `peek`, checkpoints
//! and edits do both at any depth.

#[cfg(all(feature = "alloc", not(target_has_atomic = "ptr")))]
pub(crate) use alloc::rc::Rc as Shared;
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pub(crate) use alloc::sync::Arc as Shared;

use crate::ErrorKind;
use crate::format::{Command, ModeId, Rules, StoredRule};

/// The pushed modes held without allocating, and so the depth limit where there is no allocator.
const HELD: usize = if cfg!(feature = "alloc") { 16 } else { 64 };

/// Half of them, so that a depth that wavers does not allocate each time.
#[cfg(feature = "alloc")]
const PAGE: usize = HELD / 2;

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

#[derive(Clone, Default)]
pub(crate) struct ModeStack {
    current: Frame,
    depth: u32,
    /// How many of `top` are in use.
    held: u32,
    /// Left unwritten until the first push.
    top: Option<[Frame; HELD]>,
    #[cfg(feature = "alloc")]
    below: Below,
}

impl ModeStack {
    /// With nothing pushed.
    #[inline(always)]
    pub fn of(current: Frame) -> Self {
        Self {
            current,
            depth: 0,
            held: 0,
            top: None,
            #[cfg(feature = "alloc")]
            below: Below(None),
        }
    }

    #[inline(always)]
    pub fn current(&self) -> Frame {
        self.current
    }

    #[inline(always)]
    pub fn depth(&self) -> u32 {
        self.depth
    }

    /// Runs the command of a rule for a token at `offset`, unless that would fail or take a call.
    #[inline(always)]
    pub fn apply_quickly(&mut self, rules: &Rules<'_>, rule: StoredRule<'_>, offset: u64) -> bool {
        if !rules.may_push_or_pop || rules.may_switch && !rule.pops() && !rule.pushes() {
            return self.apply(Command::Switch(rule.mode()), offset, 0).is_ok();
        }
        let (Some(top), held) = (&mut self.top, self.held as usize) else { return false };
        if rule.pops() {
            let Some(&frame) = top.get(held.wrapping_sub(1)) else { return false };
            (self.current, self.depth, self.held) = (frame, self.depth - 1, self.held - 1);
        } else {
            let Some(place) = top.get_mut(held).filter(|_| self.depth < rules.max_depth) else {
                return false;
            };
            *place = core::mem::replace(&mut self.current, Frame::new(rule.mode(), offset));
            (self.depth, self.held) = (self.depth + 1, self.held + 1);
        }
        true
    }

    /// Runs a command for a token at `offset`, or leaves the stack as it is and says why not.
    #[inline(always)]
    pub fn apply(&mut self, command: Command, offset: u64, max_depth: u32) -> Result<(), ErrorKind> {
        match command {
            Command::Stay => {}
            Command::Switch(mode) if mode == self.current.mode() => {}
            Command::Switch(mode) => self.current = Frame::new(mode, offset),
            Command::Push(mode) => {
                if self.depth >= max_depth || self.held as usize == HELD && !self.spill() {
                    return Err(ErrorKind::TooDeep);
                }
                self.top.get_or_insert([Frame(0); HELD])[self.held as usize % HELD] = self.current;
                (self.current, self.depth, self.held) =
                    (Frame::new(mode, offset), self.depth + 1, self.held + 1);
            }
            Command::Pop => {
                self.depth = self.depth.checked_sub(1).ok_or(ErrorKind::NothingToPop)?;
                #[cfg(feature = "alloc")]
                if self.held == 0 {
                    self.reload();
                }
                self.held -= 1;
                self.current = self.top.as_ref().map_or(Frame(0), |top| top[self.held as usize % HELD]);
            }
        }
        Ok(())
    }

    #[cfg(not(feature = "alloc"))]
    fn spill(&mut self) -> bool {
        false
    }
}

#[cfg(feature = "alloc")]
#[derive(Clone, Default)]
struct Below(Option<Shared<Page>>);

#[cfg(feature = "alloc")]
struct Page {
    frames: [Frame; PAGE],
    /// Of the modes up to the end of this page.
    hash: u64,
    below: Below,
}

#[cfg(feature = "alloc")]
impl ModeStack {
    /// Moves the lower half of `top` to a page.
    #[cold]
    fn spill(&mut self) -> bool {
        let Some(top) = &mut self.top else { return false };
        let frames = core::array::from_fn(|index| top[index]);
        top.copy_within(PAGE.., 0);
        let (hash, below) = (self.below.hash_with(&frames), core::mem::take(&mut self.below));
        (self.below, self.held) = (Below(Some(Shared::new(Page { frames, hash, below }))), PAGE as u32);
        true
    }

    #[cold]
    fn reload(&mut self) {
        if let (Some(top), Some(page)) = (&mut self.top, self.below.0.take()) {
            top[..PAGE].copy_from_slice(&page.frames);
            (self.below, self.held) = (page.below.clone(), PAGE as u32);
        }
    }

    fn held(&self) -> &[Frame] {
        self.top.as_ref().map_or(&[], |top| &top[..self.held as usize])
    }

    /// Whether the two have the same modes.
    #[inline]
    pub fn has_modes_of(&self, other: &Self) -> bool {
        self.agrees(other, |ours, theirs| ours.mode() == theirs.mode())
    }

    /// Whether the two would also give the same errors. None says where the outermost `Main` was entered.
    #[cfg(feature = "rayon")]
    pub fn is_same(&self, other: &Self) -> bool {
        let count = core::cell::Cell::new(0);
        self.agrees(other, |ours, theirs| {
            let is_outermost = count.replace(count.get() + 1) == self.depth;
            ours.0 == theirs.0 || is_outermost && [ours.mode(), theirs.mode()] == [ModeId::MAIN; 2]
        })
    }

    /// Compares the frames from the innermost on, down to the first page that the two share.
    #[inline]
    fn agrees(&self, other: &Self, is_same: impl Fn(Frame, Frame) -> bool) -> bool {
        if self.depth != other.depth || !is_same(self.current, other.current) {
            return false;
        }
        if self.depth == 0 {
            return true;
        }
        let stacks = [self, other];
        let [ours, theirs] = stacks.map(|it| it.below.hash_with(it.held()));
        let mut sides = stacks.map(|it| (it.held(), it.below.0.as_deref()));
        ours == theirs
            && loop {
                let [(ours, our_page), (theirs, their_page)] = sides;
                if ours.is_empty()
                    && theirs.is_empty()
                    && our_page.map(core::ptr::from_ref) == their_page.map(core::ptr::from_ref)
                {
                    break true;
                }
                let [ours, theirs] = sides.each_mut().map(|(frames, below)| {
                    if let Some(page) = below.filter(|_| frames.is_empty()) {
                        (*frames, *below) = (&page.frames, page.below.0.as_deref());
                    }
                    frames.split_off_last().copied()
                });
                if !ours.zip(theirs).is_some_and(|(ours, theirs)| is_same(ours, theirs)) {
                    break false;
                }
            }
    }
}

#[cfg(feature = "alloc")]
impl Below {
    /// The hash of the modes in these pages, and then in `frames`.
    fn hash_with(&self, frames: &[Frame]) -> u64 {
        frames.iter().fold(self.0.as_ref().map_or(0, |page| page.hash), |hash, frame| {
            (hash.rotate_left(26) ^ (u64::from(frame.mode().0) + 1)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        })
    }

    /// Page by page: the derived drop would recurse as deep as the stack.
    #[cold]
    fn unlink(&mut self) {
        while let Some(page) = self.0.take() {
            self.0 = Shared::into_inner(page).and_then(|mut page| page.below.0.take());
        }
    }
}

#[cfg(feature = "alloc")]
impl Drop for Below {
    #[inline(always)]
    fn drop(&mut self) {
        if self.0.is_some() {
            self.unlink();
        }
    }
}
