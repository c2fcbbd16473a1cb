//! Times the server as an editor sees it: from writing a message to its process until the answer has been read.
//!
//! Each row is set against sending the whole text again, in the same run.

use std::io::BufReader;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

const SAMPLE: &str = include_str!("../../examples/compiler/sample.txt");
const URI: &str = "file:///large.txt";

struct Client {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    result_id: Value,
}

impl Client {
    fn start() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lexgen-language-server"));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, output) = (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
        let mut client = Self { server, input, output, result_id: Value::Null };
        client.request("initialize", json!({ "capabilities": {} }));
        client.notify("initialized", json!({}));
        client
    }

    fn stop(mut self) {
        self.request("shutdown", Value::Null);
        self.notify("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }

    fn notify(&mut self, method: &str, params: Value) {
        Message::from(Notification { method: method.into(), params }).write(&mut self.input).unwrap();
    }

    fn receive(&mut self) -> Value {
        match Message::read(&mut self.output).unwrap().unwrap() {
            Message::Response(response) => response.response_result.unwrap(),
            Message::Notification(notification) => notification.params,
            Message::Request(request) => panic!("unexpected {request:?}"),
        }
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        Message::from(Request { id: 1.into(), method: method.into(), params })
            .write(&mut self.input)
            .unwrap();
        self.receive()
    }

    /// Opens the file, or replaces it, and waits for its diagnostics.
    fn open(&mut self, text: &str) {
        let document = json!({ "uri": URI, "languageId": "text", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        assert_eq!(self.receive()["diagnostics"], json!([]));
    }

    /// Replaces the text `old` at the start of a line, and waits for the diagnostics.
    fn replace(&mut self, line: usize, old: &str, text: &str) {
        let (last_line, len) = if old == "\n" { (line + 1, 0) } else { (line, old.len()) };
        let range = json!({ "start": { "line": line, "character": 0 }, "end": { "line": last_line, "character": len } });
        let (document, change) =
            (json!({ "uri": URI, "version": 1 }), json!({ "range": range, "text": text }));
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
        self.receive();
    }

    fn highlight(&mut self) {
        let previous = self.result_id.as_str().unwrap_or_default();
        let params = json!({ "textDocument": { "uri": URI }, "previousResultId": previous });
        self.result_id = self.request("textDocument/semanticTokens/full/delta", params)["resultId"].take();
    }
}

fn time(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

/// Types a text at the start of each of these lines, and deletes it again. Each of the two is one measurement.
fn typing(client: &mut Client, text: &str, lines: &[usize], highlights: bool) -> Vec<Duration> {
    let edits = lines.iter().flat_map(|&line| [(line, "", text), (line, text, "")]);
    let times = edits.map(|(line, old, text)| {
        time(|| {
            client.replace(line, old, text);
            if highlights {
                client.highlight();
            }
        })
    });
    times.collect()
}

fn main() {
    let copies = 10_000_000 / SAMPLE.len() + 1;
    let (text, mut client) = (SAMPLE.repeat(copies), Client::start());
    let line_count = text.lines().count();
    let anywhere: Vec<_> = (0..200).map(|number| number * 1_000_003 % line_count).collect();
    let middle = copies / 2 * SAMPLE.lines().count() + 1;

    let names = [
        "the whole text again",
        "a letter, anywhere",
        "a letter on the first line",
        "a line break, anywhere",
        "a letter, and the delta of the semantic tokens",
        "`/*` in the middle, which makes the rest a comment",
        "`\"` in the middle, which turns every later string inside out",
    ];
    let mut rows = names.map(|name| (name, Vec::new()));
    for _ in 0..3 {
        rows[0].1.push(time(|| client.open(&text)));
        client.highlight();
        rows[1].1.extend(typing(&mut client, "x", &anywhere, false));
        rows[2].1.extend(typing(&mut client, "x", &[0; 200], false));
        rows[3].1.extend(typing(&mut client, "\n", &anywhere, false));
        client.highlight();
        rows[4].1.extend(typing(&mut client, "x", &anywhere, true));
        client.open(&text);
        rows[5].1.extend(typing(&mut client, "/*", &[middle], false));
        rows[6].1.extend(typing(&mut client, "\"", &[middle], false));
    }
    client.stop();

    rows.iter_mut().for_each(|(_, times)| times.sort());
    let milliseconds =
        |times: &[Duration], percent: usize| times[times.len() * percent / 100].as_secs_f64() * 1e3;
    println!(
        "| change to a file of 10 MB | median, ms | 99th percentile, ms | times as fast |\n|---|---|---|---|"
    );
    for (name, times) in &rows {
        let (median, slow) = (milliseconds(times, 50), milliseconds(times, 99));
        println!("| {name} | {median:.2} | {slow:.2} | {:.1} |", milliseconds(&rows[0].1, 50) / median);
    }
}
