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

export interface Contest {
  mode: string;
  entrants: { rule: Rule; text: string; wins: boolean; result: string }[];
  /** The text that was read, if the lexer had to fall back from it. */
  overshoot: string | null;
}

export interface Why {
  contests: Contest[];
  /** How many contests are left out in the middle. */
  omitted: number;
  atEnd: Rule | null;
}

export interface Source {
  kind: "regex" | "file" | "grammar";
  text: string;
  notation: string;
  mode?: string;
  rule?: string;
}

export interface Part {
  mode: string;
  rules: string[];
}

export type Ends = [from: number, to: number];

export interface DiagramState {
  name: string;
  accepts: boolean;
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
  mergedInto: (number | null)[];
  subsets: SubsetStep[] | null;
  rounds: Round[] | null;
}

export interface Visit {
  cause: string;
  offset: number;
  edges: Ends[];
  nfa: number[];
  dfa: number | null;
}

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
