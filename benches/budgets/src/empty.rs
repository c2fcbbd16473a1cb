//! The program of `json.rs` without its lexer.

fn main() {
    let text: String = std::env::args().collect();
    print!("{}", text.bytes().map(usize::from).sum::<usize>());
}
