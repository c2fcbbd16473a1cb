// Colours the comments, strings and keywords of a grammar, and of the Rust code made from it.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

const KEYWORDS =
  /^(as|const|else|end|enum|fn|followed_by|for|if|impl|include|let|match|mode|more|not_followed_by|pop|pub|push|skip|static|struct|switch|type|until|use)$/;

/** What ends the string or comment that goes on in the next line, if there is one. */
interface Open {
  closer: RegExp | null;
  style: string;
}

const language = StreamLanguage.define<Open>({
  startState: () => ({ closer: null, style: "" }),
  token(stream, open) {
    if (!open.closer) {
      if (stream.match(/^\/\/.*/)) return "comment";
      if (stream.match(/^#!?\[[^\]"]*\]/)) return "meta";
      if (stream.match(/^'(\\.|[^\\'])'/)) return "string";
      if (stream.match(/^[-=]>/)) return "keyword";
      if (stream.match(/^b?r#*"/)) {
        const hashes = stream.current().replace(/[^#]/g, "");
        Object.assign(open, { closer: new RegExp(`^.*?"${hashes}`), style: "regexp" });
      } else if (stream.match(/^b?"/)) Object.assign(open, { closer: /^(\\.|[^\\"])*"/, style: "string" });
      else if (stream.match("/*")) Object.assign(open, { closer: /^.*?\*\//, style: "comment" });
      else if (stream.match(/^\w+/)) return KEYWORDS.test(stream.current()) ? "keyword" : null;
      else stream.next();
    }
    if (!open.closer) return null;
    if (stream.match(open.closer)) open.closer = null;
    else stream.skipToEnd();
    return open.style;
  },
  languageData: { commentTokens: { line: "//" } },
});

const style = HighlightStyle.define([
  { tag: [tags.comment, tags.meta], color: "var(--muted)" },
  { tag: tags.keyword, color: "var(--accent-text)" },
  { tag: tags.string, color: "var(--string)" },
  { tag: tags.regexp, color: "var(--regex)" },
]);

export const highlighting = [language, syntaxHighlighting(style)];
