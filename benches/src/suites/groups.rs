//! The parts of dates and URLs: named groups, slicing by hand, and the captures of the `regex` crate.

use fastrand::Rng;
use lexgen_macro::lexer;
use regex::Regex;

use crate::Bench;
use crate::race::{heading, throughput};

const TOKENS: usize = 50_000;

/// The text of each part, if it is there.
type Parts<'s, const N: usize> = [Option<&'s str>; N];

/// A row: one regex whose groups are named here, and a function that slices its match.
macro_rules! case {
    ($bench:ident, $name:literal, $regex:literal, [$($group:ident),+], $by_hand:path, $sample:path) => {
        if $bench.wants($name) {
            const N: usize = [$(stringify!($group)),+].len();
            lexer! {
                enum Named<'s>;
                skip "\n";
                Found(Parts<'s, N>) = $regex => |_, $($group),+| [$(Option::<&str>::from($group)),+];
            }
            lexer! {
                enum Sliced<'s>;
                skip "\n";
                Found(Parts<'s, N>) = $regex => |lex| $by_hand(lex.slice());
            }
            lexer! {
                enum Whole<'s>;
                skip "\n";
                Found(&'s str) = $regex;
            }
            let mut rng = Rng::with_seed(1);
            let text: String = (0..TOKENS).map(|_| $sample(&mut rng) + "\n").collect();
            let (searching, anchored) = (compiled($regex), compiled(&format!("^(?:{})$", $regex)));
            let names: Vec<_> = searching.capture_names().collect();
            let numbers = [$(stringify!($group)),+].map(|it| names.iter().position(|&name| name == Some(it)).unwrap());
            let mut named = || Named::lexer(&text).flatten().fold(0, |sum, Named::Found(parts)| digest(sum, parts));
            let mut sliced = || Sliced::lexer(&text).flatten().fold(0, |sum, Sliced::Found(parts)| digest(sum, parts));
            let mut search = || captures_in_text(&searching, numbers, &text);
            let mut after_lexer = || {
                captures_in_tokens(&anchored, numbers, Whole::lexer(&text).flatten().map(|Whole::Found(it)| it))
            };
            assert!([sliced(), search(), after_lexer()] == [named(); 3], "the parts of {} differ", $name);
            let times = $bench.race(&mut [&mut named, &mut sliced, &mut search, &mut after_lexer]);
            let ratios: Vec<_> = times[1..].iter().map(|time| format!("{:.2}", time / times[0])).collect();
            let each = times[0] * 1e9 / TOKENS as f64;
            println!("| {} | {} | {each:.0} | {} |", $name, throughput(text.len(), times[0]), ratios.join(" | "));
        }
    };
}

pub fn run(bench: &Bench) {
    heading(&["tokens", "MB/s", "ns each", "× by hand", "× `regex`", "× lexer and `regex`"]);
    case!(
        bench,
        "ISO dates",
        r"(?<year>[0-9]{4})-(?<month>[0-9]{2})-(?<day>[0-9]{2})",
        [year, month, day],
        slice_iso_date,
        iso_date
    );
    case!(
        bench,
        "written dates",
        r"(?<day>[0-9]{1,2}) (?<month>\p{L}+)(?: (?<year>[0-9]{2,4}))?",
        [day, month, year],
        slice_written_date,
        written_date
    );
    case!(
        bench,
        "URLs",
        r"(?<scheme>[a-z]+)://(?:(?<user>[a-z0-9.]+)@)?(?<host>[a-z0-9.-]+)(?::(?<port>[0-9]+))?(?<path>/[^?\s]*)?(?:\?(?<query>\S*))?",
        [scheme, user, host, port, path, query],
        slice_url,
        url
    );
}

fn compiled(regex: &str) -> Regex {
    Regex::new(regex).expect("the regex is valid")
}

/// Depends on where each part is, and on its length.
fn digest<const N: usize>(sum: u64, parts: Parts<'_, N>) -> u64 {
    let place = |part: &str| (part.as_ptr().addr() ^ part.len() << 32) as u64;
    parts.iter().fold(sum, |sum, part| sum.rotate_left(7) ^ part.map_or(1, place))
}

/// With one set of locations for all matches, which is the crate's fastest way.
fn captures_in_text<const N: usize>(regex: &Regex, groups: [usize; N], text: &str) -> u64 {
    let (mut found, mut sum, mut at) = (regex.capture_locations(), 0, 0);
    while let Some(whole) = regex.captures_read_at(&mut found, text, at) {
        sum = digest(sum, groups.map(|group| found.get(group).map(|(start, end)| &text[start..end])));
        at = whole.end();
    }
    sum
}

fn captures_in_tokens<'s, const N: usize>(
    regex: &Regex,
    groups: [usize; N],
    tokens: impl Iterator<Item = &'s str>,
) -> u64 {
    let mut found = regex.capture_locations();
    tokens.fold(0, |sum, token| {
        regex.captures_read(&mut found, token);
        digest(sum, groups.map(|group| found.get(group).map(|(start, end)| &token[start..end])))
    })
}

fn slice_iso_date(date: &str) -> Parts<'_, 3> {
    [&date[..4], &date[5..7], &date[8..]].map(Some)
}

fn slice_written_date(date: &str) -> Parts<'_, 3> {
    let (day, rest) = cut(date, b' ');
    let (month, year) = cut(rest.unwrap_or_default(), b' ');
    [Some(day), Some(month), year]
}

fn slice_url(url: &str) -> Parts<'_, 6> {
    let (scheme, rest) = cut(url, b':');
    let (rest, query) = cut(&rest.unwrap_or_default()[2..], b'?');
    let (authority, path) = rest.split_at(cut(rest, b'/').0.len());
    let (user, place) = match cut(authority, b'@') {
        (user, Some(place)) => (Some(user), place),
        (place, None) => (None, place),
    };
    let (host, port) = cut(place, b':');
    [Some(scheme), user, Some(host), port, Some(path).filter(|path| !path.is_empty()), query]
}

/// The text before a byte, and after it if it is there. On so little text a plain loop beats `split_once`.
fn cut(text: &str, byte: u8) -> (&str, Option<&str>) {
    text.bytes().position(|it| it == byte).map_or((text, None), |at| (&text[..at], Some(&text[at + 1..])))
}

fn iso_date(rng: &mut Rng) -> String {
    format!("{}-{:02}-{:02}", rng.u16(1900..2100), rng.u8(1..=12), rng.u8(1..=28))
}

fn written_date(rng: &mut Rng) -> String {
    let month = ["January", "May", "September", "Oct", "März", "août", "juillet", "июня"][rng.usize(..8)];
    format!("{} {month}{}", rng.u8(1..=28), sometimes(rng, 80, |rng| format!(" {}", rng.u16(1900..2100))))
}

fn url(rng: &mut Rng) -> String {
    let scheme = ["https", "https", "http", "ftp"][rng.usize(..4)];
    let user = sometimes(rng, 5, |rng| word(rng) + "@");
    let host = format!("{}.{}.example", word(rng), word(rng));
    let port = sometimes(rng, 10, |rng| format!(":{}", rng.u16(80..9000)));
    let path: String = (0..rng.u8(..5)).map(|_| format!("/{}", word(rng))).collect();
    let query = sometimes(rng, 30, |rng| format!("?{}={}&page={}", word(rng), word(rng), rng.u8(..)));
    format!("{scheme}://{user}{host}{port}{path}{query}")
}

fn word(rng: &mut Rng) -> String {
    (0..rng.u8(3..11)).map(|_| rng.lowercase()).collect()
}

fn sometimes(rng: &mut Rng, percent: u8, make: impl FnOnce(&mut Rng) -> String) -> String {
    if rng.u8(..100) < percent { make(rng) } else { String::new() }
}
