/// What one call of the drop-in's `advance` returned, and the span that it left behind.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Match {
    pub start: u32,
    pub end: u32,
    pub kind: u16,
    /// False where `advance` returned `None`.
    pub has_kind: bool,
}
