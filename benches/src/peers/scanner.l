%option noyywrap nounput noinput never-interactive
%{
#define SKIP
#define TOKEN(number) return number + 1
%}
%%
RULES
[\x00-\xFF] { TOKEN(ERROR); }
%%
static uint64_t scan(const struct job copy, struct text text) {
    const struct job *job = &copy;
    YY_BUFFER_STATE buffer = yy_scan_buffer((char *)text.start, text.len + 2);
    uint64_t total = 0;
    for (int found; (found = yylex()) != 0;) {
        size_t start = (unsigned char *)yytext - text.start;
        CONSUME(found - 1, start, start + yyleng);
    }
    yy_delete_buffer(buffer);
    return total;
}
