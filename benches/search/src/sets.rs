//! Reads the rule sets. Each is a list of regexes.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use lexgen_core::{Grammar, Rule};
use regex::{Captures, Regex};

use crate::read;

/// The rules are named by their numbers.
pub fn grammar(regexes: &[String]) -> Grammar {
    let rules = regexes.iter().enumerate().map(|(number, regex)| Rule::regex(number.to_string(), regex));
    Grammar::from_rules(rules).unwrap_or_else(|error| panic!("{error}")).into_search()
}

pub fn gitleaks() -> Vec<String> {
    let file: serde_json::Value = serde_json::from_str(&read("search-rules/builtin_rules.json")).unwrap();
    file["rules"]
        .as_array()
        .unwrap()
        .iter()
        .map(|rule| rule["pattern"].as_str().unwrap().to_owned())
        .collect()
}

/// The rules of ua-parser for browsers.
pub fn user_agents() -> Vec<String> {
    let file = read("search-rules/regexes.yaml");
    let browsers = file.lines().take_while(|line| !line.starts_with("os_parsers"));
    let quoted = browsers.filter_map(|line| line.trim().strip_prefix("- regex: '")?.rsplit_once('\''));
    quoted.map(|(regex, _)| regex.replace("''", "'")).collect()
}

/// Five of grok's patterns for whole lines of common logs.
pub fn grok_five() -> Vec<String> {
    let grok = Grok::read();
    ["COMBINEDAPACHELOG", "HTTPD_ERRORLOG", "SYSLOGLINE", "HAPROXYHTTP", "ELB_ACCESS_LOG"]
        .map(|it| grok.regex(it))
        .into()
}

/// The patterns of grok that have fields, that no other one uses, and that the `regex` crate accepts.
pub fn grok_all() -> Vec<String> {
    let grok = Grok::read();
    let uses = grok.patterns.values().flat_map(|pattern| grok.reference.captures_iter(pattern));
    let used: HashSet<_> = uses.map(|it| it["name"].to_owned()).collect();
    let regexes = grok.patterns.keys().filter(|&name| !used.contains(name)).map(|name| grok.regex(name));
    let is_usable =
        |regex: &String| regex_syntax::parse(regex).is_ok_and(|it| it.properties().minimum_len() > Some(0));
    regexes.filter(|regex| regex.contains("(?<")).filter(is_usable).collect()
}

/// Plain words from other source code, so some are common in the text.
pub fn words(count: usize) -> Vec<String> {
    let text = read("corpus/lodash.js");
    let is_word = |word: &&str| word.len() >= 5 && word.bytes().all(|byte| byte.is_ascii_lowercase());
    let words: BTreeSet<_> = text.split(|it: char| !it.is_ascii_alphabetic()).filter(is_word).collect();
    let mut words = Vec::from_iter(words.into_iter().map(str::to_owned));
    fastrand::Rng::with_seed(0).shuffle(&mut words);
    words.truncate(count);
    words
}

struct Grok {
    patterns: BTreeMap<String, String>,
    reference: Regex,
}

impl Grok {
    /// Neither lexgen nor the `regex` crate has look-around, atomic groups or possessive repetition. So the first is
    /// left out, and the others become plain. Only the groups that `%{NAME:field}` makes keep their names.
    fn read() -> Self {
        let around = Regex::new(r"\(\?<?[=!](?:\\.|[^()\\])*\)").unwrap();
        let special = Regex::new(r"\(\?(?:>|<[^>]+>)").unwrap();
        let plain = |pattern: &str| special.replace_all(&around.replace_all(pattern, ""), "(?:").into_owned();
        let file = read("search-rules/grok.patterns");
        let lines =
            file.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(' '));
        Self {
            patterns: lines.map(|(name, pattern)| (name.to_owned(), plain(pattern))).collect(),
            reference: Regex::new(r"%\{(?<name>\w+)(?<field>:[^}]+)?\}").unwrap(),
        }
    }

    fn regex(&self, name: &str) -> String {
        self.expand(name, &mut 0)
    }

    /// The fields are numbered, since a regex cannot use a name twice.
    fn expand(&self, name: &str, fields: &mut usize) -> String {
        let replacement = |reference: &Captures<'_>| {
            *fields += 1;
            let opener = reference.name("field").map_or("?:".to_owned(), |_| format!("?<f{fields}>"));
            format!("({opener}{})", self.expand(&reference["name"], fields))
        };
        self.reference.replace_all(&self.patterns[name], replacement).into_owned()
    }
}
