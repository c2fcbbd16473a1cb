//! Compares random scanners that use all of flex's syntax, and the actions that a grammar has commands for.

use std::path::Path;

use fastrand::Rng;
use lexgen_flex::NoteKind;

use crate::compare::{Subject, assert_same};
use crate::flex::{Input, Program};

const BYTES: &[&str] = &[
    "a", "a", "a", "b", "b", "c", "A", "B", "1", "-", r"\n", r"\ ", r"\.", r"\141", r"\x62", r"\0", r"\377",
    r"\\", "]", "a^", "a$b", "a<", "#", r#"\""#, "é", ".", r#""ab""#, r#""a b""#, r#""*\n""#, r#""""#, "&",
    r"\<", r"\q",
];
const MEMBERS: &[&str] = &[
    "a",
    "b",
    "a-c",
    "A-B",
    "A-b",
    "0-9",
    r"\n",
    " ",
    r"\]",
    r"\-",
    "[",
    "&&",
    "~~",
    "^",
    r"\200-\377",
    "\"",
    "?-B",
    "[:alpha:]",
    "[:upper:]",
    "[:^lower:]",
    "[:space:]",
    "[:punct:]",
    "[:^digit:]",
    "[:print:]",
    "[:cntrl:]",
    ".",
];
const INPUT_BYTES: &[u8] = b"aaaabbbcAB1-\n\n .\0\xFF\\]^$<#\"\xC3\xA9*&[~q";
const CONDITIONS: [&str; 4] = ["INITIAL", "ONE", "TWO", "THREE"];

struct Generator {
    rng: Rng,
    /// How many definitions there are so far.
    definitions: usize,
    conditions: usize,
    is_posix: bool,
    tokens: Vec<String>,
}

/// Returns whether the two were compared. They are not if both refuse the scanner, or if the importer says that
/// the tokens differ or that they need an action.
pub fn compare(folder: &Path, seed: u64) -> bool {
    let mut rng = Rng::with_seed(seed);
    let (conditions, is_posix) = (rng.usize(1..=4), rng.u8(..6) == 0);
    let mut generator = Generator { rng, definitions: 0, conditions, is_posix, tokens: Vec::new() };
    let scanner = generator.scanner();
    let imported = lexgen_flex::import(&scanner);
    let needs_more =
        |note: &lexgen_flex::Note| note.kind != NoteKind::Remark || note.message.contains("needs an action");
    if let Some(note) = imported.iter().flat_map(|it| &it.notes).find(|it| needs_more(it)) {
        assert!(note.kind != NoteKind::Todo, "{}\n{scanner}", note.message);
        return false;
    }
    let (imported, program) = match (imported, Program::new(folder, scanner.as_bytes(), &generator.tokens)) {
        (Ok(imported), Ok(program)) => (imported, program),
        (Err(_), Err(_)) => return false,
        (ours, flex) => {
            panic!("seed {seed}: only one refuses\n{scanner}\n{:?}\n{:?}", ours.err(), flex.err())
        }
    };
    let subject = Subject::new(&imported.grammar, &CONDITIONS.map(str::to_owned)[..conditions]);
    let Generator { mut rng, .. } = generator;
    let mut inputs = subject.inputs(&mut rng, 100);
    for _ in 0..300 {
        let alphabet: Vec<_> =
            (0..rng.usize(2..10)).map(|_| INPUT_BYTES[rng.usize(..INPUT_BYTES.len())]).collect();
        let text = (0..rng.usize(..16)).map(|_| alphabet[rng.usize(..alphabet.len())]).collect();
        inputs.push(Input { condition: rng.usize(..conditions), text });
    }
    // Flex itself goes wrong on a NUL in a scanner with `yymore` or with trailing context of varying length.
    if scanner.contains(['/', '$']) || scanner.contains("yymore") {
        inputs.retain(|input| !input.text.contains(&0));
    }
    let context = format!("seed {seed}\n{scanner}\n{}", imported.grammar);
    assert_same(&inputs, &program.run(&inputs), |input| subject.tokens(input), &context);
    true
}

impl Generator {
    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.rng.usize(..choices.len())].to_owned()
    }

    fn condition(&mut self) -> String {
        self.pick(&CONDITIONS[..self.conditions])
    }

    fn scanner(&mut self) -> String {
        let compat = if self.is_posix { self.pick(&["lex-compat", "posix-compat"]) } else { String::new() };
        let mut text = format!("%option stack {compat} {}\n", self.pick(&["", "", "caseless"]));
        for name in &CONDITIONS[1..self.conditions] {
            text += &format!("{} {name}\n", self.pick(&["%s", "%x"]));
        }
        for number in 0..self.rng.usize(..4) {
            text += &format!("part-{number} {}\n", self.choice(2));
            self.definitions += 1;
        }
        text += "%%\n";
        for _ in 0..self.rng.usize(2..8) {
            let conditions = self.conditions();
            text += &match self.rng.u8(..6) {
                0 if !conditions.is_empty() => {
                    let inner = self.conditions();
                    format!("{conditions}{{\n  {}  /* between */\n  {inner}{}}}\n", self.rule(), self.rule())
                }
                _ => conditions + &self.rule(),
            };
        }
        // Flex writes broken C for an <<EOF>> rule that is left with no condition, so one is spared.
        let spared = self.condition();
        for name in CONDITIONS[..self.conditions].iter().filter(|&&name| name != spared) {
            let action = self.pick(&["", "", "BEGIN(INITIAL);"]);
            if self.rng.bool() {
                text += &format!("<{name}><<EOF>> {{ {action} return {}; }}\n", self.token("END"));
            }
        }
        let (last, end) = (self.token("RULE"), self.token("END"));
        text + &format!("zz return {last};\n") + &self.pick(&["", &format!("<<EOF>> return {end};\n")])
    }

    fn token(&mut self, kind: &str) -> String {
        self.tokens.push(format!("{kind}{}", self.tokens.len()));
        self.tokens[self.tokens.len() - 1].clone()
    }

    fn conditions(&mut self) -> String {
        match self.rng.u8(..8) {
            0 => "<*>".to_owned(),
            1 | 2 => format!("<{}>", self.condition()),
            3 => format!("<{},{}>", self.condition(), self.condition()),
            _ => String::new(),
        }
    }

    fn rule(&mut self) -> String {
        let (anchor, head) = (self.pick(&["", "", "", "", "", "^"]), self.choice(2));
        let (solid, mut less) = (self.pick(&["a", "b", "[ab]"]), "");
        let pattern = match self.rng.u8(..12) {
            0 => format!("{solid}({head})$"),
            1 => format!("{solid}({head})/{}", self.pick(&["a", "bc", r"[^a]\n"])),
            2 => format!("{solid}/{}", self.choice(2)),
            3 => format!("[ab]+/[c1-]{}", self.sequence(1)),
            4 if anchor.is_empty() => {
                less = "yyless(1);";
                format!("{solid}({})", self.pick(&["a*", "b|cA", "[abc]+1"]))
            }
            _ => head,
        };
        let command = match self.rng.u8(..10) {
            0 | 1 => format!("BEGIN({});", self.condition()),
            2 => format!("yy_push_state({});", self.condition()),
            3 => "yy_pop_state();".to_owned(),
            _ => String::new(),
        };
        let action = match self.rng.u8(..16) {
            0 if !pattern.contains(['/', '$']) => format!("|\n{}{}", self.conditions(), self.rule()),
            1 | 2 => format!("{{ {command} {less} }}"),
            3 if less.is_empty() && !self.is_posix => format!("{command} yymore();"),
            _ => format!("{{ {less}\n {command} return {}; }}", self.token("RULE")),
        };
        format!("{anchor}{pattern} {action}\n")
    }

    fn choice(&mut self, depth: u32) -> String {
        let first = self.sequence(depth);
        if self.rng.u8(..4) == 0 { format!("{first}|{}", self.sequence(depth)) } else { first }
    }

    fn sequence(&mut self, depth: u32) -> String {
        let repeats = ["", "", "", "", "", "", "", "*", "+", "+", "?", "{2}", "{0,2}", "{1,}", "*?"];
        (0..self.rng.usize(1..3)).map(|_| self.atom(depth) + &self.pick(&repeats)).collect()
    }

    fn atom(&mut self, depth: u32) -> String {
        match self.rng.u8(..12) {
            0 | 1 if self.definitions > 0 => format!("{{part-{}}}", self.rng.usize(..self.definitions)),
            2 if depth > 0 => format!("({})", self.choice(depth - 1)),
            3 if depth > 0 && !self.is_posix => {
                let (flags, body) = (self.pick(&["i", "-i", "s", "is", "i-s", ""]), self.choice(depth - 1));
                if flags.is_empty() {
                    format!("(?x: {body} /* x */ b(?#c) )")
                } else {
                    format!("(?{flags}:{body})")
                }
            }
            4 | 5 => self.class(),
            6 => self.class() + &self.pick(&["{-}", "{+}"]) + &self.class(),
            _ => self.pick(BYTES),
        }
    }

    fn class(&mut self) -> String {
        let start = self.pick(&["a", "b", "1", "^a", "^b", "]", "^]", "-", "^-"]);
        let members: String = (0..self.rng.usize(..3)).map(|_| self.pick(MEMBERS)).collect();
        format!("[{start}{members}{}]", self.pick(&["", "", "", "-"]))
    }
}
