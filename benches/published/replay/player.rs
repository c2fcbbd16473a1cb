// Takes the place of `Lexer` and all that follows it in a copy of `lexgen-logos/src/lexer.rs`.
// This lexer has no engine, and only the methods that the published crates call.

/// The matches that have not been replayed yet. All lexers share them, in the order of their calls.
static mut NEXT: *const Match = core::ptr::null();
static mut END: *const Match = core::ptr::null();

/// The matches must stay alive while they are replayed.
#[unsafe(no_mangle)]
unsafe extern "C" fn replay(matches: *const Match, count: usize) {
    // SAFETY: the benchmark has one thread, and passes the parts of a slice.
    unsafe { (NEXT, END) = (matches, matches.add(count)) };
}

#[inline(always)]
pub fn advance<'s, Token: Logos<'s>>(lexer: &mut Lexer<'s, Token>) -> Option<u16> {
    // SAFETY: the benchmark has one thread, and `NEXT` is read only while it is inside the slice.
    let found = unsafe {
        assert!(NEXT != END, "the lexer asks for more matches than were recorded");
        NEXT = NEXT.add(1);
        *NEXT.sub(1)
    };
    (lexer.start, lexer.end) = (found.start as usize, found.end as usize);
    found.has_kind.then_some(found.kind)
}

/// `start` and `end` are not adjacent, since reading two fresh stores as one vector stalls the processor.
#[repr(C)]
pub struct Lexer<'s, Token: Logos<'s>> {
    start: usize,
    source: &'s Token::Source,
    end: usize,
    pub extras: Token::Extras,
}

impl<'s, Token: Logos<'s>> Lexer<'s, Token> {
    pub fn new(source: &'s Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::with_extras(source, Default::default())
    }

    pub fn with_extras(source: &'s Token::Source, extras: Token::Extras) -> Self {
        Self { start: 0, source, end: 0, extras }
    }

    pub fn source(&self) -> &'s Token::Source {
        self.source
    }

    #[inline]
    pub fn span(&self) -> Span {
        self.start..self.end
    }

    #[inline]
    pub fn slice(&self) -> <Token::Source as Source>::Slice<'s> {
        self.source.__between(self.span())
    }

    #[inline]
    pub fn remainder(&self) -> <Token::Source as Source>::Slice<'s> {
        self.source.__between(self.end..self.source.len())
    }

    #[inline]
    pub fn bump(&mut self, n: usize) {
        self.end += n;
        assert!(self.source.is_boundary(self.end));
    }

    #[inline]
    pub fn morph<Other>(self) -> Lexer<'s, Other>
    where
        Other: Logos<'s, Source = Token::Source>,
        Token::Extras: Into<Other::Extras>,
    {
        Lexer { start: self.start, source: self.source, end: self.end, extras: self.extras.into() }
    }
}

impl<'s, Token: Logos<'s>> Iterator for Lexer<'s, Token> {
    type Item = Result<Token, Token::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Token::lex(self)
    }
}

impl<'s, Token: Logos<'s, Extras: Clone>> Clone for Lexer<'s, Token> {
    #[inline]
    fn clone(&self) -> Self {
        Self { extras: self.extras.clone(), ..*self }
    }
}
