/* The third section of each scanner. It reads inputs, each as a start condition, a length and the bytes, and
   prints a line of tokens for each. */

static int has_ended, condition_at_end;

int yywrap(void) {
    has_ended = 1;
    condition_at_end = YY_START;
    return 1;
}

static void scan(const char *text, int len) {
    for (int token; (token = yylex()) != 0;) {
        /* Under lex-compat, yytext is a copy. */
        int end = has_ended ? len : (int)(yy_c_buf_p - text);
        printf("%s %d..%d, ", names[token], has_ended ? len : end - (int)yyleng, end);
        /* An <<EOF>> rule that stays in its condition would run for ever. */
        if (has_ended && YY_START == condition_at_end) return;
    }
}

int main(void) {
    for (int condition, len; scanf("%d %d", &condition, &len) == 2 && getchar() == '\n';) {
        char *text = calloc(len + 2, 1);
        if (fread(text, 1, len, stdin) != (size_t)len) return 1;
        yy_scan_buffer(text, len + 2);
        has_ended = 0;
        BEGIN(condition);
        if (setjmp(fatal) == 0) scan(text, len); else printf("fatal");
        printf("\n");
        yylex_destroy();
        free(text);
    }
    return 0;
}
