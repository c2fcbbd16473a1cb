// The answers of the Rust crate in `wasm`. A span counts UTF-16 units, and a state is an index.

export interface Span {
  from: number;
  to: number;
}

export interface Problem {
  severity: "error" | "warning" | "info";
  message: string;
  help: string | null;
  span: Span | null;
}

/** An answer has a value unless one of its problems is an error. */
export interface Answer<T> {
  problems: Problem[];
  value?: T;
  /** What the notation of books would read differently in a regex. */
  doubt?: string | null;
}

/** A variant of the token enum, or a kind of error. */
export interface Kind {
  name: string;
  class: "keyword" | "punctuation" | "other" | "error";
}

export interface Lexed {
  kinds: Kind[];
  modes: string[];
  hasActions: boolean;
  /** Six numbers for each token, which `Tokens` reads. */
  numbers: Uint32Array;
}

export interface Rule {
  name: string;
  span: Span;
  hasAction: boolean;
}

/** The rules that matched at one place, of which one wins. */
export interface Contest {
  mode: string;
  entrants: { rule: Rule; text: string; wins: boolean; result: string }[];
  /** The text that was read, if the lexer had to fall back from it. */
  overshoot: string | null;
}

/** Why a token is what it is. It has several contests if `more` rules have joined several matches. */
export interface Why {
  contests: Contest[];
  /** How many contests are left out in the middle. */
  omitted: number;
  /** The rule that made the token at the end of the input, if one did. */
  atEnd: Rule | null;
}

export interface Source {
  kind: "regex" | "file" | "grammar";
  text: string;
  notation: string;
  mode?: string;
  rule?: string;
}

/** A mode of a grammar, with the names of its rules. */
export interface Part {
  mode: string;
  rules: string[];
}

export type Ends = [from: number, to: number];

export interface DiagramState {
  name: string;
  accepts: boolean;
  /** In the automaton of a grammar, the rule that the state accepts or what it looks at. */
  remark: string;
  edges: [label: string, to: number][];
}

/** A very large diagram has only its size and its number of edges. */
export interface Diagram {
  size: number;
  edgeCount: number;
  starts: number[];
  states: DiagramState[];
  dot: string;
  tikz: string;
}

/** This and `Round` mirror the types of the same names in `lexgen_inspect::course`. */
export interface SubsetStep {
  from: number | null;
  symbol: string;
  moved: number[];
  closure: number[];
  to: number;
  isNew: boolean;
  worklist: [start: number, end: number];
  edges: Ends[];
}

export interface Round {
  groups: number[][];
  splits: { groups: [number, number]; word: string; ends: [number, number] }[];
}

export interface Conversion {
  dfa: Diagram;
  minimal: Diagram;
  /** The state of `minimal` for each state of `dfa`, or `null` if no word is accepted from it. */
  mergedInto: (number | null)[];
  /** This and `rounds` are `null` if the DFA is too large to step through. */
  subsets: SubsetStep[] | null;
  rounds: Round[] | null;
}

/** Where the NFA and the DFA are after a part of a word. */
export interface Visit {
  /** What was just read. It is empty at the start. */
  cause: string;
  offset: number;
  edges: Ends[];
  nfa: number[];
  /** It is `null` in the dead state, or if there is no DFA. */
  dfa: number | null;
}

/** What the views show of one automaton: its stages, the steps between them, and its run on a word. */
export interface Lesson {
  nfa: Diagram;
  run: Visit[];
  conversion: Conversion | null;
  /** Why there is no conversion. */
  overflow: Problem[];
}

export interface Elimination {
  regex: string;
  step: number;
  stepCount: number;
  diagram: Diagram;
  removed: string | null;
  next: number | null;
  changed: Ends[];
}

export interface Comparison {
  difference: { word: string; isInFirst: boolean } | null;
}

export interface Applied {
  diagram: Diagram;
  file: string;
}
