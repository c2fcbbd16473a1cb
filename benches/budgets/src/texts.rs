//! Generated inputs. They are the same on every run and every machine.

/// Each text has at least this many bytes, which is enough for the lanes to do most of the work.
const LEN: usize = 200_000;

/// A linear congruential generator. A library's sequence could change with its version.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }

    fn name(&mut self) -> String {
        (0..=self.below(12)).map(|_| char::from(b'a' + self.below(26) as u8)).collect()
    }
}

/// Joins lines that are picked at random. In them, `@` becomes a name, `#` a number and `$` a keyword.
fn generate(lines: &[&str], keywords: &[&str]) -> String {
    let (mut random, mut text) = (Random(1), String::new());
    while text.len() < LEN {
        for character in random.pick(lines).chars() {
            match character {
                '@' => text += &random.name(),
                '#' => text += &random.below(2000).to_string(),
                '$' => text += random.pick(keywords),
                _ => text.push(character),
            }
        }
        text.push('\n');
    }
    text
}

pub fn c() -> String {
    let lines = [
        "static $ @($ *@, $ @) {",
        "    $ @ = @(@, #) + @[#];",
        "    if (@->@ != # && @ <= #.#) return @;",
        "    for (@ = 0; @ < @; @++) {",
        "        @(\"@ @ @\\n\", @);",
        "    /* @ @ @ @ @ @ */",
        "}",
    ];
    generate(&lines, &["int", "char", "unsigned", "double", "long"])
}

pub fn json() -> String {
    generate(&["  \"@\": \"@ @\\n@\",", "  \"@\": [#, #, $],", "  \"@\": {\"@\": #},"], &["true", "null"])
}

pub fn queries(keywords: &[&str]) -> String {
    generate(&["$ @, @ $ @", "$ $ @ $ @, @, @", "  $ @"], keywords)
}
