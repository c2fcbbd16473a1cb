#![deny(deprecated)]

use logos::Logos;

#[derive(Logos)]
#[logos(skip("rem ", ignore(case)))]
enum Token {
    #[regex("<.*?>")]
    Lazy,
    #[regex(r"\(.*?\)", allow_greedy = true)]
    Intended,
    #[regex("[0-9]*")]
    Digits,
}

fn main() {}
