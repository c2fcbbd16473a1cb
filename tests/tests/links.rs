//! Checks that the links in the manual, and in the README of each package, lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use regex::Regex;
use serde_json::Value;

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The text of a page without its blocks of code.
fn prose(page: &Path) -> String {
    let text = fs::read_to_string(page).unwrap_or_else(|error| panic!("{}: {error}", page.display()));
    text.split("```").step_by(2).collect()
}

/// The targets of a page's links, except for URLs.
fn relative_links(page: &Path) -> Vec<String> {
    let link = Regex::new(r"(?m)`[^`]*`|\]\(([^)\s]+)\)|^\[[^\]]+\]: (\S+)").unwrap();
    let text = prose(page);
    let targets = link.captures_iter(&text).filter_map(|found| found.get(1).or(found.get(2)));
    targets.map(|target| target.as_str().to_owned()).filter(|target| !target.contains("://")).collect()
}

/// The anchors that GitHub gives to the headings of a page.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|unit: char| !unit.is_alphanumeric() && !"-_".contains(unit), "")
    };
    prose(page).lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

#[test]
fn the_manual_has_no_dead_link() {
    let (mut checked, mut dead) = (0, Vec::new());
    for folder in ["", "docs", "examples"].map(|folder| repository().join(folder)) {
        let files = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
        for page in files.filter(|file| file.extension().is_some_and(|it| it == "md")) {
            for link in relative_links(&page) {
                let (file, anchor) = link.split_once('#').unwrap_or((&link, ""));
                let target = if file.is_empty() { page.clone() } else { folder.join(file) };
                if !target.exists() || !(anchor.is_empty() || anchors(&target).iter().any(|it| it == anchor))
                {
                    dead.push(format!("{}: {link}", page.display()));
                }
                checked += 1;
            }
        }
    }
    assert!(checked > 50 && dead.is_empty(), "of {checked} links, these are dead: {dead:#?}");
}

#[test]
fn the_readme_of_a_package_links_only_to_files_in_it() {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(repository()).args(["metadata", "--no-deps", "--format-version=1"]);
    let metadata: Value = serde_json::from_slice(&cargo.output().unwrap().stdout).unwrap();
    let packages = metadata["packages"].as_array().unwrap();
    let published = Vec::from_iter(packages.iter().filter(|package| package["publish"].is_null()));
    assert!(published.len() >= 5);
    for package in published {
        let folder = PathBuf::from(package["manifest_path"].as_str().unwrap()).with_file_name("");
        for link in relative_links(&folder.join(package["readme"].as_str().unwrap())) {
            let file = link.split('#').next().unwrap();
            assert!(!file.contains("..") && folder.join(file).exists(), "{}: {link}", package["name"]);
        }
    }
}
