//! Inputs that are cut or made from the fetched files.

use fastrand::Rng;

use crate::corpus;

/// The start of a JSON file, up to the first object that ends after `bytes`.
pub fn json(name: &str, bytes: usize) -> Vec<String> {
    let mut text = corpus::file(name);
    let end = text.match_indices("},").find(|&(at, _)| at >= bytes).map_or(text.len(), |(at, _)| at);
    text.truncate(end);
    vec![text]
}

/// One text of source code, with a template after every 2 to 6 KB and no other backquote.
pub fn with_templates(files: Vec<String>) -> Vec<String> {
    let (mut rng, mut text, mut next) = (Rng::with_seed(3), String::new(), 0);
    for line in files.iter().flat_map(|file| file.split_inclusive('\n')) {
        text.extend(line.chars().filter(|&it| it != '`' && (it.is_ascii_graphic() || " \t\n".contains(it))));
        if text.len() >= next {
            text += "`before ${name} after`\n";
            next = text.len() + rng.usize(2_000..6_000);
        }
    }
    vec![text]
}

/// Every sixth translation of the Universal Declaration of Human Rights, as HTML.
pub fn declarations() -> Vec<String> {
    corpus::folder("udhr", &["html"]).into_iter().step_by(6).collect()
}

/// The text of a page, with a line for each element.
pub fn untagged(html: &str) -> String {
    let texts = html.split('<').filter_map(|piece| Some(piece.split_once('>')?.1.trim()));
    texts.filter(|text| !text.is_empty()).flat_map(|text| [text, "\n"]).collect()
}

/// A megabyte of words drawn from one translation. A processor would learn the branches of a text that is only repeated.
pub fn prose(language: &str) -> Vec<String> {
    let source = untagged(&corpus::file(&format!("udhr/{language}.html")));
    let words = Vec::from_iter(source.split_inclusive([' ', '\n', ',', '，', '、', '。']));
    let (mut rng, mut text) = (Rng::with_seed(4), String::new());
    while text.len() < 1_000_000 {
        text += words[rng.usize(..words.len())];
    }
    vec![text]
}

/// With a hole, or a single brace, after one word in ten.
pub fn with_holes(texts: Vec<String>) -> Vec<String> {
    let mut rng = Rng::with_seed(6);
    let mut hole =
        || *["{{ name }}", "{{ user.address }}", "{ no hole }"].get(rng.usize(..30)).unwrap_or(&"");
    texts.iter().map(|text| text.split_inclusive(' ').flat_map(|word| [word, hole()]).collect()).collect()
}

pub fn letters() -> Vec<String> {
    let mut rng = Rng::with_seed(5);
    vec![(0..200_000).map(|_| rng.lowercase()).collect()]
}

/// The statements that fit on a line.
pub fn statements() -> Vec<String> {
    let is_statement = |line: &String| {
        let starts = line.starts_with(|first: char| first.is_ascii_uppercase()) && line.contains(' ');
        starts && (line.ends_with(';') || line.contains(" FROM "))
    };
    corpus::lines(corpus::folder("sql-files", &["sql"])).into_iter().filter(is_statement).collect()
}
