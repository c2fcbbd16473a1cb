//! One program with all five stand-ins, which `../check` builds from a git repository. Each follows its own version.

/// The first item of `42`. A class counts 1 up to 0.13 and 2 from then on, so the winner changes there.
macro_rules! first_item {
    ($logos:ident $(, $error:ident)?) => {{
        use $logos::Logos;

        #[derive(Logos, Debug)]
        #[logos(crate = $logos)]
        enum Token {
            #[regex("[0-9]+", priority = 3)]
            Decimal,
            #[regex("[0-9a-f][0-9a-f]")]
            HexByte,
            $(#[error] $error,)?
        }
        format!("{:?}", Token::lexer("42").next().unwrap())
    }};
}

fn main() {
    let early = [first_item!(logos_12, Error), first_item!(logos_13)];
    assert_eq!(early, ["Decimal", "Ok(Decimal)"]);
    assert_eq!([first_item!(logos_14), first_item!(logos_15), first_item!(logos_16)], ["Ok(HexByte)"; 3]);
}
