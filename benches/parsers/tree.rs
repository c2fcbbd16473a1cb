/// A node of a tree that is stored in postfix order.
#[derive(Clone, Copy)]
enum Node<'s> {
    Constant(u8),
    Int(u64),
    Number(&'s str),
    Text(&'s str),
    Name(&'s str),
    Unary(u8),
    Binary(u8),
    /// An array, an object or a call, with the number of its items.
    Group(u8, u32),
}

type Tree<'s> = Vec<Node<'s>>;

/// Where the text goes wrong, and how.
#[allow(dead_code)]
struct Error(std::ops::Range<usize>, String);

type Parsed = Result<(), Box<Error>>;

fn decimal(digits: &str) -> u64 {
    digits.bytes().fold(0, |value, digit| value * 10 + u64::from(digit - b'0'))
}

fn digest(sum: u64, node: &Node<'_>) -> u64 {
    let (tag, value) = match *node {
        Node::Constant(code) => (1, code.into()),
        Node::Int(value) => (2, value),
        Node::Number(text) => (3, text.as_ptr() as u64 + text.len() as u64),
        Node::Text(text) => (4, text.as_ptr() as u64 + text.len() as u64),
        Node::Name(text) => (5, text.as_ptr() as u64 + text.len() as u64),
        Node::Unary(code) => (6, code.into()),
        Node::Binary(code) => (7, code.into()),
        Node::Group(code, len) => (8, u64::from(code) + u64::from(len)),
    };
    sum.rotate_left(5).wrapping_add(value * 16 + tag)
}

thread_local! {
    /// The memory of the last tree. Fresh pages from the system would cost more than the parsing.
    static SPARE: std::cell::Cell<Tree<'static>> = const { std::cell::Cell::new(Vec::new()) };
}

/// An empty tree in the same memory.
fn emptied<'s>(mut tree: Tree<'_>) -> Tree<'s> {
    tree.clear();
    tree.into_iter().map(|_| Node::Constant(0)).collect()
}

/// Exports a function that parses each text of a job. Only the run that checks the trees reads them.
macro_rules! export {
    ($name:ident, $parse:path) => {
        #[unsafe(no_mangle)]
        extern "C" fn $name(job: &consumer::Job) -> u64 {
            let (mut tree, mut sum) = (emptied(SPARE.take()), 0);
            for text in job.texts() {
                tree.clear();
                assert!($parse(text, &mut tree).is_ok(), "an input does not parse");
                sum = match job.consumer {
                    consumer::Consumer::Record => tree.iter().fold(sum, digest),
                    _ => sum + std::hint::black_box(&tree).len() as u64,
                };
            }
            SPARE.set(emptied(tree));
            sum
        }
    };
}
