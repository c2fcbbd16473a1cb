//! Turns a graph in the DOT language into a picture, by running the `dot` program of Graphviz.

use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::thread;

use crate::failure::Failure;

/// The extensions of the files that are pictures.
pub const FORMATS: [&str; 3] = ["svg", "png", "pdf"];

/// With more edges, the layout can take many minutes, and nobody could follow the picture.
const MAX_EDGES: usize = 2_000;

const HOW_TO_INSTALL: &str = "install it with `apt install graphviz`, `brew install graphviz` or `winget install graphviz`, \
    or from https://graphviz.org/download/; `-o FILE.dot` and `--format mermaid` work without it";

/// The picture of a graph in DOT, in one of the [`FORMATS`].
pub fn draw(graph: &str, format: &str) -> Result<Vec<u8>, Failure> {
    let edges = graph.lines().filter(|line| line.split(' ').nth(3) == Some("->")).count();
    if edges > MAX_EDGES {
        return Err(Failure::with_help(
            format!("the graph has {edges} edges; at most {MAX_EDGES} are drawn"),
            "draw a part with `--rule` or `--mode`, or write `-o FILE.dot` and run Graphviz yourself",
        ));
    }
    let mut command = Command::new("dot");
    command.arg(format!("-T{format}")).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => {
            Failure::with_help("a picture needs Graphviz, and its `dot` was not found", HOW_TO_INSTALL)
        }
        _ => Failure::io("run", "`dot` of Graphviz", &error),
    })?;
    let mut stdin = child.stdin.take().expect("it was piped");
    let output = thread::scope(|scope| {
        // If `dot` stops reading, its status says why.
        scope.spawn(move || stdin.write_all(graph.as_bytes()).ok());
        child.wait_with_output().map_err(|error| Failure::io("run", "`dot` of Graphviz", &error))
    })?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(Failure::new(format!(
            "`dot` of Graphviz failed ({}): {}",
            output.status,
            complaint.trim()
        )));
    }
    Ok(output.stdout)
}
