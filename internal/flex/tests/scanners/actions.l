/* Every kind of action that is translated. */

%option stack
%x QUOTE LINE
%s NESTED
%%
[ \n]+              ;
[a-z]+|[a-z]+[0-9]  return WORD;
[0-9]+"!"           { yyless(yyleng - 1); return NUMBER; }
"<"+|"<>"[a-z]      { yyless(1); return PREFIX; }
(">"|"><")[0-9]+    { yyless(2); return PREFIX; }
"("                 { yy_push_state(NESTED); return OPEN; }
"(("                { yy_push_state(NESTED); yy_push_state(NESTED); return OPEN; }
<NESTED>")"         { yy_pop_state(); return CLOSE; }
<NESTED>")!"        { yy_pop_state(); BEGIN(INITIAL); yyless(1); }
"#"                 { BEGIN LINE; yyless(0); }
<LINE>[#a-z]*/[0-9] { BEGIN 0; return GAP; }
<LINE>"#"           { BEGIN(INITIAL); }
'                   { BEGIN(QUOTE); yymore(); }
<QUOTE>{
    [a-z]+          { yymore(); return WORD; }
    [^']            yymore();
    '               { BEGIN(INITIAL); return QUOTED; }
    <<EOF>>         { BEGIN(INITIAL); return END_QUOTE; }
}
<INITIAL><<EOF>>    return END_ALL;
