//! Random enums, only expanded: logos and its stand-in refuse the same patterns, and give the same priorities.

#![cfg(feature = "peer")]
#![allow(unexpected_cfgs, reason = "the feature `debug` belongs to the derive")]

/// The derive as a plain function, which a crate of procedural macros cannot export.
#[allow(dead_code, reason = "0.12 cannot be expanded, and `lexgen-logos` has a comparison of its own")]
#[path = "../../../derive/src/expand/mod.rs"]
mod expand;

use expand::{Version, derive_logos};
use lexgen_logos_versions_comparison::random::{RandomEnum, Variety, by_logos, scale};

const VERSIONS: [(u8, Version); 4] =
    [(13, Version::V0_13), (14, Version::V0_14), (15, Version::V0_15), (16, Version::V0_16)];

/// What logos and the stand-in make of each enum, and its text. Enums on which logos panics are left out.
fn expansions(
    (minor, version): (u8, Version),
    count: usize,
    variety: Variety,
    change: fn(&mut RandomEnum),
) -> impl Iterator<Item = [String; 3]> {
    (0..(count * scale()) as u64).filter_map(move |seed| {
        let mut it = RandomEnum::new(minor, seed, variety);
        change(&mut it);
        let text = it.text(minor);
        Some([it.by_logos()?, derive_logos(text.parse().unwrap(), version).to_string(), text])
    })
}

/// The priority that the message about a tie names. Before 0.16 logos only suggests the next higher one.
fn tied_priority(code: &str) -> Option<u64> {
    let after = |words| {
        let (_, rest) = code.split_once(words)?;
        rest.split(|unit: char| !unit.is_ascii_digit()).next()?.parse::<u64>().ok()
    };
    after("both have priority ")
        .or(after("all at the priority "))
        .or(after("..., priority = ").map(|it| it - 1))
}

#[test]
fn the_same_patterns_are_refused() {
    for version in VERSIONS {
        let (mut accepted, mut refused) = (0, 0);
        for [peer, ours, text] in expansions(version, 150, Variety::ToExpand, |it| it.rules.truncate(1)) {
            let is_refused = peer.contains("compile_error");
            assert_eq!(is_refused, ours.contains("compile_error"), "{version:?}: {text}");
            assert!(!ours.contains("deprecated"), "{version:?} warns: {text}");
            *(if is_refused { &mut refused } else { &mut accepted }) += 1;
        }
        assert!(accepted > 75 && refused > 2, "{version:?}: {accepted} accepted, {refused} refused");
    }
}

/// A pattern that is written twice ties with itself, and the message gives its priority away.
#[test]
fn patterns_have_the_same_priorities() {
    for version in VERSIONS {
        let mut compared = 0;
        let twice = |it: &mut RandomEnum| it.rules = vec![it.rules[0].plain(); 2];
        for [peer, ours, text] in expansions(version, 200, Variety::ToExpand, twice) {
            if let (Some(expected), Some(found)) = (tied_priority(&peer), tied_priority(&ours)) {
                assert_eq!(expected, found, "{version:?}: {text}");
                compared += 1;
            }
        }
        assert!(compared > 100, "{version:?}: {compared}");
    }
}

#[test]
fn what_logos_accepts_has_no_tie() {
    for version in VERSIONS {
        let all = expansions(version, 100, Variety::ToRun, |_| {});
        let accepted = Vec::from_iter(all.filter(|[peer, ..]| !peer.contains("compile_error")));
        for [_, ours, text] in &accepted {
            assert!(!ours.contains("compile_error"), "{version:?}: {text}");
        }
        assert!(accepted.len() > 40, "{version:?}: {}", accepted.len());
    }
}

/// The newest version that refuses each enum, and a part of our message. The next version accepts it.
const TOO_NEW: &[(u8, &str, &str)] = &[
    (12, r#"#[logos(skip " ")] enum T { ERROR }"#, "the option `skip`"),
    (12, "#[logos(error = u8)] enum T { ERROR }", "the option `error`"),
    (12, r#"enum T { #[regex("a{0,1}b")] A, ERROR }"#, "counted repetition"),
    (12, "enum T { A }", "no variant stands for errors"),
    (14, r#"#[logos(skip(" "))] enum T { ERROR }"#, "the option `skip(...)`"),
    (14, "#[logos(error(u8, f))] enum T { ERROR }", "the option `error(...)`"),
    (15, "#[logos(utf8 = false)] enum T { ERROR }", "the option `utf8`"),
    (15, "#[logos(lifetime = 'a)] enum T<'a, 'b> { ERROR }", "the option `lifetime`"),
    (15, r#"#[logos(skip("a", ignore(case)))] enum T { ERROR }"#, "`ignore(...)` on a `skip`"),
];

/// The first version that refuses each enum, and a part of our message. The one before accepts it.
const TOO_OLD: &[(u8, &str, &str)] = &[
    (13, "enum T { #[error] A }", "no variant stands for errors"),
    (16, "#[logos(source = str)] enum T { ERROR }", "the option `source`"),
    (16, r#"enum T { #[token("a", ignore(ascii_case))] A }"#, "`ignore(ascii_case)`"),
    (16, r#"enum T { #[token(b"\xFF")] A }"#, "invalid UTF-8"),
];

/// `ERROR` stands for the variant that 0.12 needs.
#[test]
fn each_version_has_its_own_syntax() {
    let check = |minor: u8, text: &str, message: Option<&str>| {
        let text = text.replace("ERROR", if minor == 12 { "#[error] Error" } else { "" });
        let version = VERSIONS.iter().find(|it| it.0 == minor).map_or(Version::V0_12, |it| it.1);
        let ours = derive_logos(text.parse().unwrap(), version).to_string();
        assert!(message.map_or(!ours.contains("compile_error"), |it| ours.contains(it)), "0.{minor}: {text}");
        if minor > 12 {
            let peer = by_logos(minor, &text).unwrap();
            assert_eq!(peer.contains("compile_error"), message.is_some(), "logos 0.{minor}: {text}");
        }
    };
    for (rows, step) in [(TOO_NEW, 1), (TOO_OLD, -1)] {
        for &(minor, text, message) in rows {
            check(minor, text, Some(message));
            check(minor.wrapping_add_signed(step), text, None);
        }
    }
}
