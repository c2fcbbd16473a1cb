/*
 * The scanner of a calculator.
 */
%{
#include "parser.h"
#define FAIL(text) do { yyerror(text); return ERROR; } while (0)
%}

%option noyywrap
%x COMMENT

/* Letters, and what may follow them. */
letter      [[:alpha:]_]
name-rest   {letter}|[0-9]
consonant   [a-z]{-}[aeiou]
number      [0-9]+("."[0-9]*)?

%%

[ \t]+          /* nothing */
^"#"|"%%"       return DIRECTIVE;
(?i:let)        return LET;
"**"            |
"^"             return POWER;
"+"             return '+';
{number}/".."   return RANGE_START;
{number}        { yylval = atof(yytext); return NUMBER; }

    /* Names may be keywords. */
{letter}{name-rest}* {
        if (is_function(yytext))
            return FUNCTION;
        return NAME;
    }
"/*"            { start = yylineno; BEGIN(COMMENT); }
<COMMENT>{
    "*/"        BEGIN(INITIAL);
    [^*]*|"*"   ;
    <<EOF>>     FAIL("unclosed comment");
}
<*>\033         ;
\n              ++line;

%%
int main(void) { return yyparse(); }
