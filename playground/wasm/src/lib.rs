//! lexgen's libraries as the playground's worker calls them. This crate only translates: requests and answers
//! are JSON, in the shapes of `src/protocol.ts`, and offsets count UTF-16 units, as JavaScript does.

mod automata;
mod lexer;
mod text;
