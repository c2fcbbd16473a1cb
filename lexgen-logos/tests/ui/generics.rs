use logos::Logos;

#[derive(Logos)]
struct NoEnum;

#[derive(Logos)]
enum Two<'a, 'b> {
    Both(&'a str, &'b str),
}

#[derive(Logos)]
#[logos(lifetime = 'b)]
enum Absent<'a> {
    One(&'a str),
}

#[derive(Logos)]
enum Open<T> {
    Any(T),
}

#[derive(Logos)]
#[logos(type U = u8)]
enum Stray {}

#[derive(Logos)]
enum Constant<const N: usize> {}

fn main() {}
