// Appended to a copy of `lexgen-logos/src/lexer.rs` in which `advance` is called `advance_by_engine`.

static mut REPORT: extern "C" fn(Match) = ignore;

extern "C" fn ignore(_: Match) {}

/// From now on, every match of every lexer goes to `report`.
#[unsafe(no_mangle)]
extern "C" fn report_matches_to(report: extern "C" fn(Match)) {
    // SAFETY: the benchmark has one thread.
    unsafe { REPORT = report };
}

pub fn advance<'s, Token: Logos<'s>>(lexer: &mut Lexer<'s, Token>) -> Option<u16> {
    let kind = advance_by_engine(lexer);
    let (start, end) = (lexer.span().start as u32, lexer.span().end as u32);
    // SAFETY: the benchmark has one thread.
    (unsafe { REPORT })(Match { start, end, kind: kind.unwrap_or(0), has_kind: kind.is_some() });
    kind
}
