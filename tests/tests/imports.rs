//! No modules import each other in a circle, and the macros do not compile what only other users need.
//!
//! Modules are compared with their siblings, each together with all that is inside it. A module may use what its
//! parent defines. Cargo itself refuses a circle of crates.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::process::Command;

use regex::Regex;
use serde_json::Value;

/// The path of a module or an item, from the root of its crate.
type ItemPath = Vec<String>;

/// The source of each module of a crate.
type Modules = BTreeMap<ItemPath, String>;

fn published_crates() -> Vec<Value> {
    let output = Command::new(env!("CARGO")).args(["metadata", "--format-version=1", "--no-deps"]).output();
    let metadata: Value = serde_json::from_slice(&output.unwrap().stdout).unwrap();
    metadata["packages"].as_array().unwrap().iter().filter(|it| it["publish"].is_null()).cloned().collect()
}

fn read_modules(folder: &Path, parent: &[String], modules: &mut Modules) {
    for entry in fs::read_dir(folder).unwrap() {
        let file = entry.unwrap().path();
        let name = file.file_stem().unwrap().to_str().unwrap().to_owned();
        let is_parent = name == "mod" || parent.is_empty() && (name == "lib" || name == "main");
        let path = if is_parent { parent.to_vec() } else { [parent, &[name]].concat() };
        if file.is_dir() {
            read_modules(&file, &path, modules);
        } else if file.extension().is_some_and(|it| it == "rs") {
            modules.insert(path, fs::read_to_string(&file).unwrap());
        }
    }
}

/// All paths that start with `crate` or `super` or follow `use`, from the root of the crate.
fn paths_in(module: &ItemPath, source: &str) -> Vec<ItemPath> {
    let code = source.split("#[cfg(test)]\nmod tests").next().unwrap();
    let code = Regex::new(r"//.*").unwrap().replace_all(code, "");
    let tokens = Regex::new(r"::|\w+|\S").unwrap();
    let tokens: Vec<_> = tokens.find_iter(&code).map(|it| it.as_str()).collect();
    let (mut rest, mut paths) = (&tokens[..], Vec::new());
    while let [first, tail @ ..] = rest {
        if !matches!(rest, ["crate" | "super", "::", ..]) {
            rest = tail;
            if *first != "use" {
                continue;
            }
        }
        read_tree(&mut rest, module.clone(), &mut paths);
    }
    paths
}

/// Reads `a::b` or `a::{b, c::d}`.
fn read_tree(rest: &mut &[&str], mut path: ItemPath, paths: &mut Vec<ItemPath>) {
    while let Some(&token) = rest.split_off_first() {
        match token {
            "crate" => path.clear(),
            "super" => _ = path.pop(),
            "self" => {}
            "{" => {
                while rest[0] != "}" {
                    read_tree(rest, path.clone(), paths);
                    *rest = &rest[rest.iter().position(|&it| it == "," || it == "}").unwrap()..];
                    *rest = rest.strip_prefix(&[","]).unwrap_or(rest);
                }
                return *rest = &rest[1..];
            }
            name => path.push(name.to_owned()),
        }
        let Some(tail) = rest.strip_prefix(&["::"]) else { break };
        *rest = tail;
    }
    paths.push(path);
}

/// The modules that are part of a circle, each with a sibling that it imports on the way round.
fn circles(modules: &Modules) -> Vec<String> {
    let paths: BTreeMap<_, _> = modules.iter().map(|(path, source)| (path, paths_in(path, source))).collect();
    let owner = |path: &ItemPath| {
        (0..=path.len()).rev().map(|len| path[..len].to_vec()).find(|it| modules.contains_key(it)).unwrap()
    };
    // A name that a module takes from one of its children belongs to that child.
    let home = |path: &ItemPath| {
        let mut module = owner(path);
        let name = path.get(module.len());
        while let Some(inner) = (paths[&module].iter().filter(|it| it.last() == name).map(owner))
            .find(|it| it.len() > module.len() && it.starts_with(&module))
        {
            module = inner;
        }
        module
    };
    let mut edges = BTreeSet::new();
    for (from, targets) in &paths {
        for to in targets.iter().map(home) {
            let split = from.iter().zip(&to).position(|(a, b)| a != b);
            edges.extend(split.map(|at| (from[..=at].join("::"), to[..=at].join("::"))));
        }
    }
    // An edge is in no circle if nothing leads to its start, or on from its end.
    loop {
        let (starts, ends): (BTreeSet<_>, BTreeSet<_>) = edges.iter().cloned().unzip();
        let before = edges.len();
        edges.retain(|(from, to)| ends.contains(from) && starts.contains(to));
        if edges.len() == before {
            return edges.iter().map(|(from, to)| format!("{from} imports {to}")).collect();
        }
    }
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    let (crates, mut found) = (published_crates(), Vec::new());
    assert!(crates.len() >= 8);
    for package in &crates {
        let mut modules = Modules::new();
        read_modules(
            &Path::new(package["manifest_path"].as_str().unwrap()).with_file_name("src"),
            &[],
            &mut modules,
        );
        found.extend(circles(&modules).iter().map(|edge| format!("in {}, {edge}", package["name"])));
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn a_circle_is_found_through_lists_exports_and_inner_modules() {
    let circles_with = |last: &str| {
        let sources = [
            ("", "pub use a::{A, inner::Deep};"),
            ("a", "use crate::{b::{One, Two as Pair}, Root};"),
            ("a inner", ""),
            ("b", "fn f() { super::c::g() }"),
            ("c", ""),
            ("c inner", last),
        ];
        circles(
            &sources
                .map(|(path, text)| (path.split_whitespace().map(Into::into).collect(), text.into()))
                .into(),
        )
    };
    assert!(circles_with("use crate::Root; // crate::a").is_empty());
    for last in ["use crate::Deep;", "use super::super::{Root, a};", "const X: crate::A = 1;"] {
        assert_eq!(circles_with(last), ["a imports b", "b imports c", "c imports a"], "{last}");
    }
}

#[test]
fn the_macros_do_not_depend_on_the_library_or_the_tools() {
    let crates = published_crates();
    let mut open = vec!["lexgen-macro", "lexgen-logos-derive"];
    while let Some(name) = open.pop() {
        assert!(
            !["lexgen-core", "lexgen-inspect", "lexgen-search"].contains(&name),
            "a macro depends on {name}"
        );
        let package = crates.iter().find(|it| it["name"] == name).unwrap();
        let needed = package["dependencies"].as_array().unwrap().iter();
        let needed =
            needed.filter(|it| it["kind"].is_null() && it["optional"] == false && it["path"].is_string());
        open.extend(needed.map(|it| it["name"].as_str().unwrap()));
    }
}
