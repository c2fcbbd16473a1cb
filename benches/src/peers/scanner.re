#define SKIP continue
#define TOKEN(number) kind = number; goto found

static uint64_t scan(const struct job copy, struct text text) {
    const struct job *job = &copy;
    const unsigned char *YYCURSOR = text.start, *YYMARKER;
    uint64_t total = 0;
    for (;;) {
        const unsigned char *start = YYCURSOR;
        uint32_t kind;
/*!re2c
re2c:define:YYCTYPE = "unsigned char";
re2c:yyfill:enable = 0;
RULES
* { TOKEN(ERROR); }
[\x00] { return total; }
*/
    found:
        CONSUME(kind, start - text.start, YYCURSOR - text.start);
    }
}
