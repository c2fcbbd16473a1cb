//! Automata as the tests know them: read from JSON or made at random, and run by brute force.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::sandbox::{Sandbox, shuffled};

pub const ENDS_IN_01: &str = "start: q0\naccept: q2\nq0 0 q0 q1\nq0 1 q0\nq1 1 q2\n";

#[derive(Debug, Default, PartialEq)]
pub struct Paper {
    pub names: Vec<String>,
    pub starts: Vec<String>,
    pub finals: Vec<String>,
    /// From, symbol and to. The symbol of an empty move is empty.
    pub edges: Vec<[String; 3]>,
}

impl Paper {
    /// What `lexgen convert` gives for these arguments.
    #[track_caller]
    pub fn converted(sandbox: &Sandbox, arguments: &str) -> Self {
        Self::from_json(&sandbox.run(&format!("convert {arguments} --format json")).clean())
    }

    pub fn from_json(json: &str) -> Self {
        let json: Value = serde_json::from_str(json).unwrap();
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        let (states, edges) = (json["states"].as_array().unwrap(), json["transitions"].as_array().unwrap());
        Self {
            names: states.iter().map(|it| text(&it["name"])).collect(),
            starts: json["start"]
                .as_array()
                .map_or(vec![text(&json["start"])], |it| it.iter().map(text).collect()),
            finals: states.iter().filter(|it| it["accepts"] == true).map(|it| text(&it["name"])).collect(),
            edges: edges.iter().map(|it| ["from", "symbol", "to"].map(|key| text(&it[key]))).collect(),
        }
    }

    /// Up to five states over `a`, `b` and `é`.
    pub fn random(seed: u64) -> Self {
        let names = &["0", "1", "2", "3", "4"][..2 + seed as usize % 4];
        let picks =
            |pieces, salt, len| shuffled(pieces, seed * 8 + salt, len).chars().map(String::from).collect();
        let len = 3 + seed as usize % 9;
        let [from, on, to]: [Vec<_>; 3] =
            [picks(names, 0, len), picks(&["a", "a", "b", "b", "é", "ε"], 1, len), picks(names, 2, len)];
        Self {
            names: names.iter().map(|&it| it.to_owned()).collect(),
            starts: picks(names, 3, 1 + seed as usize % 2),
            finals: picks(names, 4, 1 + seed as usize % 3 / 2),
            edges: (0..len).map(|at| [from[at].clone(), on[at].replace('ε', ""), to[at].clone()]).collect(),
        }
    }

    pub fn to_file(&self) -> String {
        format!(
            "start: {0}\naccept: {1}\nstates: {1}\n{2}\n",
            self.starts.join(" "),
            self.finals.join(" "),
            self.lines().join("\n")
        )
    }

    pub fn lines(&self) -> Vec<String> {
        let line =
            |[from, on, to]: &[String; 3]| format!("{from} {} {to}", if on.is_empty() { "ε" } else { on });
        self.edges.iter().map(line).collect()
    }

    pub fn accepts(&self, word: &str) -> bool {
        self.accepts_from(&self.starts, word)
    }

    pub fn accepts_from(&self, starts: &[String], word: &str) -> bool {
        let mut seen = BTreeSet::new();
        let mut open: Vec<_> = starts.iter().map(|start| (start, word)).collect();
        while let Some((state, rest)) = open.pop() {
            if seen.insert((state, rest)) {
                let edges = self.edges.iter().filter(|edge| edge[0] == *state);
                open.extend(edges.filter_map(|[_, on, to]| Some((to, rest.strip_prefix(on.as_str())?))));
            }
        }
        self.finals.iter().any(|state| seen.contains(&(state, "")))
    }
}

/// All words of up to `len` letters, the shortest first.
pub fn words(letters: &str, len: usize) -> Vec<String> {
    let longer = |words: &Vec<String>| {
        Some(words.iter().flat_map(|word| letters.chars().map(move |it| format!("{word}{it}"))).collect())
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(len + 1).flatten().collect()
}

pub fn with_file(name: &str, contents: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::new("");
    sandbox.write(name, contents);
    sandbox
}
