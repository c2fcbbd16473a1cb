//! The stack of modes. Cloning takes constant time, since `peek` and checkpoints do it at any depth.

#[cfg(all(feature = "alloc", not(target_has_atomic = "ptr")))]
pub(crate) use alloc::rc::Rc as Shared;
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pub(crate) use alloc::sync::Arc as Shared;

use crate::ErrorKind;
use crate::tables::{Command, ModeId};

/// The modes held without allocating, and so the depth limit where there is no allocator.
const PAGE: usize = if cfg!(feature = "alloc") { 16 } else { 64 };

#[derive(Clone)]
pub(crate) struct ModeStack {
    pub current: ModeId,
    depth: u32,
    top: Page,
}

/// Unused places hold `Main`, so that equal stacks have equal pages.
#[derive(Clone)]
struct Page {
    modes: [ModeId; PAGE],
    #[cfg(feature = "alloc")]
    below: Below,
}

#[cfg(feature = "alloc")]
#[derive(Clone, Default)]
struct Below(Option<Shared<Page>>);

impl Default for Page {
    #[inline]
    fn default() -> Self {
        Self {
            modes: [ModeId::MAIN; PAGE],
            #[cfg(feature = "alloc")]
            below: Below::default(),
        }
    }
}

impl Default for ModeStack {
    #[inline]
    fn default() -> Self {
        Self { current: ModeId::MAIN, depth: 0, top: Page::default() }
    }
}

impl ModeStack {
    #[inline]
    pub fn depth(&self) -> usize {
        self.depth as usize
    }

    /// Runs a command, or leaves the stack as it is and says why not.
    #[inline]
    pub fn apply(&mut self, command: Command, max_depth: u32) -> Result<(), ErrorKind> {
        match command {
            Command::Stay => {}
            Command::Switch(mode) => self.current = mode,
            Command::Push(mode) => {
                let place = self.depth() % PAGE;
                if self.depth >= max_depth {
                    return Err(ErrorKind::TooDeep);
                }
                if place == 0 && self.depth > 0 {
                    self.add_page()?;
                }
                self.top.modes[place] = core::mem::replace(&mut self.current, mode);
                self.depth += 1;
            }
            Command::Pop => {
                self.depth = self.depth.checked_sub(1).ok_or(ErrorKind::NothingToPop)?;
                let place = self.depth() % PAGE;
                self.current = core::mem::take(&mut self.top.modes[place]);
                #[cfg(feature = "alloc")]
                if place == 0 && self.depth > 0 {
                    self.remove_page();
                }
            }
        }
        Ok(())
    }

    #[cfg(not(feature = "alloc"))]
    fn add_page(&mut self) -> Result<(), ErrorKind> {
        Err(ErrorKind::TooDeep)
    }

    #[cfg(feature = "alloc")]
    #[cold]
    fn add_page(&mut self) -> Result<(), ErrorKind> {
        let full = core::mem::take(&mut self.top);
        self.top.below = Below(Some(Shared::new(full)));
        Ok(())
    }

    #[cfg(feature = "alloc")]
    #[cold]
    fn remove_page(&mut self) {
        self.top = self.top.below.0.take().map(Shared::unwrap_or_clone).unwrap_or_default();
    }
}

#[cfg(feature = "alloc")]
impl PartialEq for ModeStack {
    fn eq(&self, other: &Self) -> bool {
        if self.current != other.current || self.depth != other.depth {
            return false;
        }
        let (mut ours, mut theirs) = (&self.top, &other.top);
        while ours.modes == theirs.modes {
            match (&ours.below.0, &theirs.below.0) {
                (Some(a), Some(b)) if !Shared::ptr_eq(a, b) => (ours, theirs) = (a, b),
                _ => return true,
            }
        }
        false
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

#[cfg(feature = "alloc")]
impl Below {
    /// Page by page: the derived drop would recurse as deep as the stack.
    #[cold]
    fn unlink(&mut self) {
        while let Some(page) = self.0.take() {
            self.0 = Shared::into_inner(page).and_then(|mut page| page.below.0.take());
        }
    }
}
