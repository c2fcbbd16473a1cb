//! A common mistake in a grammar gets one message, which says what to write instead. A right grammar gets none.

use lexgen_core::{Grammar, Lexicon, Rule};

/// Each warning or error, with its help.
fn messages(rules: &str) -> Vec<String> {
    let diagnostics = match Grammar::from_text(&format!("enum Token; {rules}")) {
        Ok(grammar) => Lexicon::new(&grammar).unwrap().warnings().to_vec(),
        Err(error) => error.diagnostics().to_vec(),
    };
    diagnostics.iter().map(|it| format!("{}\n{}", it.message(), it.help().unwrap_or_default())).collect()
}

#[track_caller]
fn says(rules: &str, parts: &[&str]) {
    let messages = messages(rules);
    assert!(messages.len() == 1 && parts.iter().all(|it| messages[0].contains(it)), "{rules}\n{messages:#?}");
}

#[track_caller]
fn is_quiet(rules: &str) {
    assert_eq!(messages(rules), [""; 0], "{rules}");
}

#[test]
fn a_regex_without_its_r() {
    let regexes = [
        "[a-z]+",
        "[0-9]",
        "[a-zA-Z_][a-zA-Z0-9_]*",
        r"\d+",
        r"\w*x",
        r"\p{L}+",
        "//.*",
        "if|else",
        "(?i)if",
        "[^x]+",
        "'.*'",
        r"/\*.*\*/",
        "<.*?>",
        r"\bif\b",
        "a{2,3}",
    ];
    for regex in regexes {
        says(&format!("A = {regex:?};"), &["looks like a regex", &format!("write r\"{regex}\"")]);
    }
    says(r#"skip "[ \t\n]+";"#, &[r#"r"[ \t\n]+""#]);
    says(r#"Newline = "\r?\n";"#, &[r#"r"\r?\n""#]);
    says(r#"skip " +";"#, &[r#"r" +""#]);
    says(r#"skip "\\s";"#, &[r#"r"\s""#]);
    says(r#"A = "\"[^\"]*\"";"#, &[r##"r#""[^"]*""#"##]);
    says(r#"A = b"[a-z]+";"#, &[r#"br"[a-z]+""#]);
    says(r#"A = "a" not_followed_by "[a-z]";"#, &[r#"r"[a-z]""#]);
    says(r#"let digit = "[0-9]"; A = r"(?&digit)+";"#, &[r#"r"[0-9]""#]);
    for use_of_name in ["(?&digit)+", "{digit}+"] {
        says(&format!(r#"let digit = r"[0-9]"; A = "{use_of_name}";"#), &[r#"r"(?&digit)+""#]);
    }
    is_quiet(r#"#[lexer(allow(regex_as_literal))] A = "[a-z]+";"#);
    is_quiet(r#"#[lexer(allow(regex_as_literal))] let range = "[a-z]";"#);
    let listed = Grammar::from_rules([Rule::literal("A", "[a-z]+")]).unwrap();
    assert!(Lexicon::new(&listed).unwrap().warnings().is_empty());
}

#[test]
fn operators_and_keywords_are_no_regexes() {
    let texts = r"[] .* ++ ** ?. ?? .+ ->* *? || |> <|> (* *) [[ ]] [| |] [x] [*] [..] [-] [^ (?: {} ${ {{ {name} \n \d \\
        \section* \begin{x} \( <![CDATA[ ]]> [end-if] c++ a|b /* */ //! #[ #![ let* []= ^= $( (+) %.* [->+<] \p{L}
        <.*> (.*) .*. \begin \b x{2} ?: <?xml ?> is?";
    for text in texts.split_whitespace().chain(["[ ]", " +"]) {
        is_quiet(&format!("A = {text:?};"));
    }
    is_quiet(r#"skip "\\\n" | "/*" | " " | "\\" | "++";"#);
}

#[test]
fn a_command_after_the_wrong_arrow() {
    says(r#"A = "a" => push(M); mode M { B = "b" -> pop; }"#, &["changes no mode", "write `-> push(M)`"]);
    says(r#"A = "a" => switch(M); mode M { B = "b"; }"#, &["write `-> switch(M)`"]);
    says(r#"A = "a" -> push(M); mode M { B = "b" => pop; }"#, &["write `-> pop`"]);
    says(r#"A = "a" -> push(Main); B = "b" => pop();"#, &["write `-> pop`"]);
    says(r#"A = "a" -> |lex| f(lex);"#, &["write `=>`"]);
    is_quiet(r#"A = "a" => pop; B = "b" => push(3); C = "c" => push;"#);
}

#[test]
fn one_choice_that_never_wins() {
    says(r#"Name = r"[a-z]+"; And = "&&" | "and";"#, &[r#"the choice "and" of `And` never wins: `Name`"#]);
    says(r#"A = end; B = "b" | end;"#, &["the choice end of `B`", "the end of input"]);
    says(r#"A = "a" | r"b$c";"#, &[r#"the choice r"b$c" of `A` matches nothing"#]);
    says(r#"A = "+=" | "-=" | "+=";"#, &[r#"the choice "+=" of `A` is written twice"#]);
    is_quiet(r#"A = r"[a-z]+" | "if" | "x" followed_by "y";"#);
    is_quiet(r#"A = "a" followed_by "b"; B = "a" | "c";"#);
    is_quiet(r#"Name = r"[a-z]+"; #[lexer(allow(shadowed_rule))] And = "&&" | "and";"#);
    is_quiet(
        r#"A = r"(?<x>a)" not_followed_by "b" | r"(?<x>a)" | r"(?<x>a)" followed_by "c" => |_, x| f(x);"#,
    );
}

#[test]
fn keywords_after_the_rule_for_names_share_a_warning() {
    let keywords: String = ('a'..='z').map(|it| format!("K{it} = \"k{it}\";")).collect();
    says(
        &format!(r#"Name = r"[a-z]+"; {keywords}"#),
        &["`Ka` never wins", "`Kb`, `Kc` and 23 more", "move `Name` below"],
    );
    assert_eq!(messages(r#"Name = r"[a-z]+"; Int = r"[0-9]+"; If = "if"; Zero = "0"; Do = "do";"#).len(), 2);
}

#[test]
fn a_pop_that_no_push_leads_to() {
    says(r#"Open = "{"; Close = "}" -> pop;"#, &["`Close` pops", "-> push(Main)"]);
    says(r#"A = "a" -> switch(M) => |lex| lex.state += 1; mode M { B = "b" -> pop; }"#, &["-> push(M)"]);
    says(r#"A = "a" -> push(M); C = "c" -> pop; mode M { B = "b" -> pop; }"#, &["`C` pops"]);
    says(r#"A = "a"; mode M { B = "b" -> pop; }"#, &["unreachable"]);
    is_quiet(r#"Open = "{" -> push(Main); Close = "}" -> pop;"#);
    is_quiet(r#"A = "a" -> push(M); C = "c" -> pop; mode M: Main {}"#);
    is_quiet(r#"A = "a" -> push(M); mode M { B = "b" -> switch(N); } mode N { C = "c" -> pop; }"#);
    is_quiet(r#"A = "a"; #[lexer(allow(unreachable_mode))] mode M { B = "b" -> pop; }"#);
    for action in ["open", "|lex| open(lex)", "|lex| lex.push_mode(())"] {
        is_quiet(&format!(r#"Open = "{{" => {action}; Close = "}}" -> pop;"#));
    }
}

#[test]
fn a_lazy_repetition_before_a_context() {
    for regex in [".+?", "(?s)(.+?)", "a.*?", "(?&any)"] {
        says(&format!(r#"let any = r".+?"; Text = r"{regex}" followed_by "{{{{";"#), &["until \"{{\""]);
    }
    is_quiet(r#"A = r"<.+?>" followed_by "x"; B = r"b+" followed_by r".+?"; C = r"c{2}?" followed_by "x";"#);
}

#[test]
fn the_habits_of_other_tools_are_named() {
    for rule in
        [r#"A = r"\"[^\"]*\"";"#, r#"A=r"[^\"]*";"#, r#"mode M { skip "a" | br"a\"b"; }"#, r#"A = r"\";"#]
    {
        says(rule, &["backslash", r##"r#"..."#"##]);
    }
    for pattern in [r#"r"{digit}+""#, r#"r"a{digit}""#, r#"r"(a|{digit})""#, r#"r"\b{digit}""#, "{digit}+"] {
        says(&format!(r#"let digit = r"[0-9]"; A = {pattern};"#), &["(?&digit)"]);
    }
    for regex in [r"[[]", r"[(){}[\]]", r"[^[]+", r"[][]", r"[[:alpha:][]"] {
        says(&format!(r#"A = r"{regex}";"#), &["opens another class", r"`\[`"]);
    }
    says(r#"A = r""[^"]*"";"#, &[r##"r#"..."#"##]);
    says(r#"A = "a" = 258;"#, &["`Name = 258;`"]);
    says(r#"A = r"[a-z";"#, &["unclosed character class"]);
    for rules in
        ["# comment\nA = \"a\";", "A = \"a\"; #it's (odd\n", "mode M {\n# \"x\n}", "A = \"a\";# c", "# A;"]
    {
        says(rules, &["does not start a comment", "//"]);
    }
}
