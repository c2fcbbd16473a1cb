//! Runs the `lexgen` binary as a user does. One test binary, since each one costs a link.

mod check;
mod encodings;
mod explain;
mod folders;
mod generate;
mod graph;
mod manual;
mod sandbox;
mod terminal;
mod tokenize;
