//! The importer, without flex. `comparison/run` checks its tokens against flex itself.

use lexgen_flex::{NoteKind, import};

/// The lines of the grammar after its enum, without notes, joined by spaces.
#[track_caller]
fn rules(scanner: &str) -> String {
    let grammar = import(scanner).unwrap().grammar;
    let lines = grammar.split_once("pub enum Token;").unwrap().1.lines().map(str::trim);
    Vec::from_iter(lines.filter(|line| !line.is_empty() && !line.starts_with("//"))).join(" ")
}

#[test]
fn whole_scanners_read_as_they_are_stored() {
    let stored = |text: &str| text.replace("\r\n", "\n");
    let calculator = import(include_str!("scanners/calculator.l")).unwrap();
    assert_eq!(calculator.grammar, stored(include_str!("scanners/calculator.lexgen")));
    let todos = calculator.notes.iter().filter(|it| it.kind == NoteKind::Todo).flat_map(|it| it.line);
    assert_eq!(Vec::from_iter(todos), [27, 30, 35, 39, 42]);
    let actions = import(include_str!("scanners/actions.l")).unwrap();
    assert_eq!(actions.grammar, stored(include_str!("scanners/actions.lexgen")));
    assert!(actions.notes.iter().all(|it| it.kind != NoteKind::Todo));
}

#[test]
fn patterns() {
    for (pattern, expected) in [
        (r#""a+"b"#, r#"br"a\+b""#),
        (r#"\101\x42\q\0"#, r#""ABq\x00""#),
        (r"\377", r#"b"\xFF""#),
        ("é+", r#"br"\xC3\xA9+""#),
        ("^ab|cd", r#"br"(?m)^(ab|cd)""#),
        ("ab|cd$", r#"br"ab|cd" trailed_by "\n""#),
        ("a$b^", r#""a$b^""#),
        ("ab/c*d", r#""ab" trailed_by br"c*d""#),
        ("a.*?b", r#"br"a(.*)?b""#),
        ("[]a[-]", r#"br"[\]a\[-]""#),
        ("[a&&b]", r#"br"[a&\&b]""#),
        ("[a-z]{-}[aeiou]", r#"br"[a-z--aeiou]""#),
        ("[a-c]{+}[[:digit:]]", r#"br"[a-c[:digit:]]""#),
        ("(?i:a[@-C])", r#"br"(?i:a(?-i:[@-C]))""#),
        ("(?s:.)(?x: a /* b */ c )(?#d)", r#"br"(?s:.)ac""#),
        (r#"\"[^"]*"#, r##"br#""[^"]*"#"##),
        ("a*b?", r#"br"a+b?|b""#),
    ] {
        assert_eq!(rules(&format!("%%\n{pattern} return A;")), format!("A = {expected};"), "{pattern}");
    }
}

#[test]
fn a_definition_keeps_its_name_unless_flex_reads_it_in_another_way() {
    let last_rule = |options: &str, pattern: &str| {
        let grammar = rules(&format!("%option {options}\nx a|b\ny-1 cd\nstart ^e\n%%\n{pattern} return A;"));
        grammar.split_once("A = ").unwrap().1.to_owned()
    };
    assert_eq!(last_rule("", "{x}{y-1}+"), r#"br"(?&x)(?&y_1)+";"#);
    assert_eq!(last_rule("", "(?i:{x})"), r#"br"(?i:a|b)";"#);
    assert_eq!(last_rule("", "{start}f"), r#"br"(?m)^ef";"#);
    assert_eq!(last_rule("", "e/f{x}"), r#""e" trailed_by br"fa|b";"#);
    assert_eq!(last_rule("lex-compat", "{y-1}+"), r#"br"cd+";"#);
    assert_eq!(last_rule("posix-compat", "ab{2}"), r#"br"(ab){2}";"#);
    assert_eq!(last_rule("caseless", "k"), r#"b"k";"#);
}

#[test]
fn only_what_is_certain_is_kept_of_an_action() {
    for (action, expected) in [
        ("return (yy::token::A);", r#"A = "ab";"#),
        ("return type;", r#"r#type = "ab";"#),
        ("{ return A; BEGIN(S); }", r#"A = "ab";"#),
        ("%{ yy_push_state(S, scanner); break; %}", r#"skip "ab" -> push(S);"#),
        ("yyless(1); return A;", r#"A = "a" trailed_by "b";"#),
        ("f(); BEGIN S; return A;", r#"A = "ab" -> switch(S) => |_| { todo!() };"#),
        ("if (f()) BEGIN S;", r#"skip "ab" => |_| { todo!() };"#),
        ("BEGIN S; if (f()) yy_pop_state();", r#"skip "ab" => |_| { todo!() };"#),
        ("if (f()) return A; BEGIN S;", r#"Todo = "ab" => |_| { todo!() }; A;"#),
        ("int t = f(); return t;", r#"Todo = "ab" => |_| { todo!() };"#),
        ("yylval.A = 1; return A;", r#"A = "ab" => |_| { todo!() };"#),
        ("yylval->A = 1; return A;", r#"A = "ab" => |_| { todo!() };"#),
        ("return yy::parser::make_A(driver.location);", r#"A = "ab";"#),
        ("return parser::make_A();", r#"A = "ab";"#),
        ("return parser::make_A(yytext, loc);", r#"A = "ab" => |_| { todo!() };"#),
        ("return make_token(A);", r#"Todo = "ab" => |_| { todo!() };"#),
        ("{\n#if X\nBEGIN S;\n#endif\n}", r#"skip "ab" => |_| { todo!() };"#),
        ("yyterminate();", r#"Todo = "ab" => |_| { todo!() };"#),
    ] {
        let grammar = rules(&format!("%x S\n%%\nab {action}"));
        assert_eq!(grammar, format!("mode S {{}} {expected}"), "{action}");
    }
}

#[test]
fn the_c_before_the_rules_explains_an_action() {
    const UNKNOWN: &str = r#"Todo = "ab" => |_| { todo!() };"#;
    for (code, action, expected) in [
        ("#define LEAVE return A", "LEAVE; BEGIN S;", r#"A = "ab";"#),
        ("#define A 258\n#define T(x) return (x)", "T(A);", r#"A = "ab";"#),
        (
            "#define T(x) return x\n#define U(s, x) { BEGIN(s); \\\n T(x); }",
            "U(S, A)",
            r#"A = "ab" -> switch(S);"#,
        ),
        (
            "#define T(v, x) do { f(v); return x; } while (0)",
            "T(g(1, 2), A);",
            r#"A = "ab" => |_| { todo!() };"#,
        ),
        ("#define T(x) return x", "if (f()) T(A);", r#"Todo = "ab" => |_| { todo!() }; A;"#),
        (
            "#define T do { if (f()) break; return A; } while (0)",
            "T;",
            r#"Todo = "ab" => |_| { todo!() }; A;"#,
        ),
        ("#define yyterminate() return END", "yyterminate();", r#"END = "ab";"#),
        ("#if X\n#define T return A\n#else\n#define T return B\n#endif", "T;", UNKNOWN),
        ("#define T(x) { puts(#x); return x; }", "T(A);", UNKNOWN),
        ("#define T(x) return T_##x", "T(A);", UNKNOWN),
        ("#define T(x, ...) return x", "T(A, 1, 2, 3);", UNKNOWN),
        ("#define T(x) return x", "T(A, B);", UNKNOWN),
        ("#define T T T return A", "T;", UNKNOWN),
        ("static int last;", "return last;", UNKNOWN),
        ("static const int A = 1;", "return A;", r#"A = "ab";"#),
        ("enum { B = 1, A = 2 };", "return A;", r#"A = "ab";"#),
    ] {
        let grammar = rules(&format!("%{{\n{code}\n%}}\n%x S\n%%\nab {action}"));
        assert_eq!(grammar, format!("mode S {{}} {expected}"), "{code}");
    }
    assert!(rules("%%\na last = A;\nab return last;").ends_with(UNKNOWN));
}

#[test]
fn a_difference_is_told_at_its_rule() {
    for (rule, kind, words) in [
        ("a REJECT;", NoteKind::Difference, "`REJECT` has no equivalent"),
        ("a* ;", NoteKind::Remark, "can match the empty string"),
        ("\"\" ;", NoteKind::Remark, "can match the empty string"),
        ("a*/b ;", NoteKind::Difference, "can be empty"),
        ("zx*/xy* ;", NoteKind::Difference, "flex can end this token too late"),
        ("a\\n yyless(1);", NoteKind::Difference, "flex decides `^`"),
        ("a\n  {\n  return A;\n  }", NoteKind::Remark, "as the start of a scope"),
        ("[^a]{+}[b] ;", NoteKind::Remark, "flex ignores the `^`"),
    ] {
        let imported = import(format!("%%\n^first ;\n{rule}")).unwrap();
        let note = imported.notes.iter().find(|it| it.message.contains(words)).expect(rule);
        assert_eq!((note.kind, note.line), (kind, Some(3)), "{rule}");
        let after_first = imported.grammar.split_once("first").unwrap().1.replace("\n//", "");
        assert!(after_first.contains(words), "{after_first}");
    }
}

#[test]
fn a_mistake_has_its_line() {
    let deep = format!("%%\n{}a{} ;", "(".repeat(5000), ")".repeat(5000));
    let doubled: String = (0..40).map(|n| format!("d{} {{d{n}}}{{d{n}}}\n", n + 1)).collect();
    for (scanner, line, message) in [
        ("", 1, "the scanner has no `%%`"),
        ("a b\n%{\nint x;\n%%\n", 2, "this `%{` is never closed"),
        ("\n/* a\n%%\n", 2, "this `/*` is never closed"),
        ("%option casless\n%%", 1, "flex 2.6 has no such option"),
        ("\n%token A\n%%", 2, "unknown directive"),
        ("a b\na c\n%%", 2, "`a` is defined twice"),
        ("a\n%%", 1, "the definition of `a` has no pattern"),
        ("a [b] /* c */\n%%\n{a} ;", 1, "a definition cannot hold white space"),
        ("a {b}\nb x{a}\n%%\n{a} ;", 2, "`a` expands without end"),
        ("%option lex-compat\na x{a}\n%%\n{a} ;", 2, "`a` expands without end"),
        ("%%\n\n{a} ;", 3, "`a` is not defined"),
        ("%%\n\"a ;\nb ;", 2, "this quote is never closed"),
        ("%%\n[a ;\nb ;", 2, "this class is never closed"),
        ("%%\n(a b) ;", 2, "this `(` is never closed"),
        ("%%\n[z-a] ;", 2, "this range ends before it starts"),
        ("%%\n[[:digits:]] ;", 2, "unknown class `digits`"),
        ("%%\na{3,2} ;", 2, "this count ends before it starts"),
        ("%%\n*a ;", 2, "there is nothing to repeat here"),
        ("%option posix-compat\n%%\na{2}+ ;", 3, "there is nothing to repeat here"),
        ("%%\na/b$ ;", 2, "trailing context cannot stand here"),
        ("%%\n<S>a ;", 2, "the start condition `S` is not declared"),
        ("%x S\n%%\n<S>{\na ;\n", 3, "this scope is never closed"),
        ("%%\na ;\n}\n", 3, "this `}` closes no scope"),
        ("%%\na {\nb ;\n%%\n", 2, "the file ends inside this action"),
        (
            "%%\na\n  {\n  f( 1 );\n  }\n",
            3,
            "flex reads this `{` as the start of a scope, and the C in it as rules",
        ),
        ("%%\na |\n", 2, "the action `|` needs another rule after it"),
        (&deep, 2, "groups and definitions nest more than 100 deep"),
        (
            &format!("d0 a\n{doubled}%%\n{{d40}} ;"),
            17,
            "with its definitions written out, this pattern is too large or too deep",
        ),
    ] {
        let error = import(scanner).expect_err(scanner);
        let diagnostic = &error.diagnostics()[0];
        assert_eq!((diagnostic.message(), diagnostic.line()), (message, Some(line)), "{error}");
    }
}

#[test]
fn a_file_may_be_saved_in_any_way() {
    let clean = "/* é */\n%%\né return A;\n";
    let utf16 =
        |to_bytes: fn(u16) -> [u8; 2]| format!("\u{FEFF}{clean}").encode_utf16().flat_map(to_bytes).collect();
    let texts = [clean.replace('\n', "\r\n"), format!("\u{FEFF}{clean}"), clean.trim_end().to_owned()];
    for file in
        texts.map(String::into_bytes).into_iter().chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)])
    {
        assert_eq!(import(file).unwrap().grammar, import(clean).unwrap().grammar);
    }
    let latin1 = import(b"/* \xE9 */\n%%\n\xE9 return A;").unwrap().grammar;
    assert!(latin1.starts_with("// é\n") && latin1.contains(r#"A = b"\xE9";"#), "{latin1}");
}

#[test]
fn a_scanner_that_is_cut_anywhere_is_imported_or_refused() {
    let scanner = include_bytes!("scanners/calculator.l");
    for len in (0..scanner.len()).step_by(3) {
        if let Err(error) = import(&scanner[..len]) {
            assert!(
                error.diagnostics()[0].line().is_some() && !error.to_string().contains("beyond"),
                "{error}"
            );
        }
    }
}
