// Runs lexgen's libraries. Each request has all that it needs, so the worker can be replaced at any time.

import load, * as wasm from "../../generated/lexgen";
import type { Answer, Applied, Comparison, Elimination, Lesson, Lexed, Part, Source, Why } from "../protocol";
import { serve } from "./serve";

let latest: { grammar: string; lexer: wasm.Lexer } | undefined;

/** The lexer of a grammar. It is built again only if the grammar has changed. */
function lexerOf(grammar: string): wasm.Lexer {
  if (latest?.grammar !== grammar) {
    latest?.lexer.free();
    latest = { grammar, lexer: new wasm.Lexer(grammar) };
  }
  return latest.lexer;
}

/** JSON that Rust accepts, which rules out half a surrogate pair. */
function json(source: Source): string {
  return JSON.stringify({ ...source, text: source.text.replace(/\p{Cs}/gu, "\u{FFFD}") });
}

const functions = {
  lex(grammar: string, input: string): Answer<Lexed> {
    const numbers = lexerOf(grammar).tokens(input);
    const { problems, value } = JSON.parse(lexerOf(grammar).describe());
    return { problems, value: value && { ...value, numbers } };
  },
  why: (grammar: string, input: string, mode: number, start: number, end: number): Answer<Why> =>
    JSON.parse(lexerOf(grammar).why(input, mode, start, end)),
  generate: (grammar: string): Answer<string> => JSON.parse(wasm.generate(grammar)),
  importFlex: (scanner: string): Answer<string> => JSON.parse(wasm.import_flex(scanner)),
  parts: (grammar: string): Answer<Part[]> => ({ problems: [], value: JSON.parse(wasm.parts(grammar)) }),
  lesson: (source: Source, word: string): Answer<Lesson> => JSON.parse(wasm.lesson(json(source), word)),
  eliminate: (source: Source, isMinimized: boolean, steps: number): Answer<Elimination> =>
    JSON.parse(wasm.eliminate(json(source), isMinimized, steps)),
  compare: (first: Source, second: Source): Answer<Comparison> =>
    JSON.parse(wasm.compare(json(first), json(second))),
  apply: (operation: string, first: Source, second: Source, alphabet: string): Answer<Applied> =>
    JSON.parse(wasm.apply(operation, json(first), json(second), alphabet)),
};

export type Core = typeof functions;

serve(async (module: WebAssembly.Module) => {
  await load({ module_or_path: module });
  return functions;
});
