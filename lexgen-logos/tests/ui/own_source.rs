use logos::Logos;

struct Rope;

impl logos::Source for Rope {
    type Slice<'a> = &'a str;

    fn slice(&self, _: logos::Span) -> Option<&str> {
        None
    }

    fn is_boundary(&self, _: usize) -> bool {
        true
    }
}

#[derive(Logos)]
#[logos(source = Rope)]
enum Token {}

fn main() {}
