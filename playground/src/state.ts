// Everything that a link or a reload restores, and the store that the views watch.

/** The fields that take one of a few values. The first is the default. */
const CHOICES = {
  page: ["lexer", "automata"],
  output: ["tokens", "rust"],
  view: ["stages", "subsets", "minimize", "run", "regex", "compare", "operations"],
  kind: ["regex", "file", "grammar"],
  otherKind: ["regex", "file"],
  notation: ["textbook", "book", "usual"],
  operation: ["intersection", "union", "difference", "complement", "reverse", "epsilon-free"],
  eliminateFrom: ["minimal", "nfa"],
} as const;

/** The fields that take any text or count, with their defaults. */
const FREE = {
  grammar: "",
  input: "",
  /** The index of the selected token. */
  token: 0,
  regex: "(a|b)*abb",
  file: "# The words that end in 01.\nstart: q0\naccept: q2\nq0 0,1 q0\nq0 0 q1\nq1 1 q2\n",
  /** The part of the grammar whose automata are shown. An empty name is the first mode, or all its rules. */
  mode: "",
  rule: "",
  word: "ababb",
  /** The step of the view that is shown. */
  step: 0,
  /** The second automaton, for a comparison or an operation. */
  other: "(a|b)*bb",
  alphabet: "",
};

export type State = typeof FREE & { [Key in keyof typeof CHOICES]: (typeof CHOICES)[Key][number] };

/** Makes a state of anything. Whatever is missing or invalid gets its default. */
export function validState(given: unknown): State {
  const fields: Record<string, unknown> = typeof given === "object" ? { ...given } : {};
  const free = Object.entries(FREE).map(([key, fallback]) => {
    const value = fields[key];
    const isCount = Number.isSafeInteger(value) && Number(value) >= 0;
    return [key, (typeof fallback === "number" ? isCount : typeof value === "string") ? value : fallback];
  });
  const chosen = Object.entries(CHOICES).map(([key, all]) => [
    key,
    all.find((it) => it === fields[key]) ?? all[0],
  ]);
  const state: State = Object.fromEntries([...free, ...chosen]);
  // The editors and the compiler must count alike, and the compiler reads every line end as LF.
  for (const key of ["grammar", "file", "other"] as const) state[key] = state[key].replace(/\r\n?/g, "\n");
  return state;
}

interface Watcher {
  keys: readonly (keyof State)[];
  react: (state: State) => void;
}

export class Store {
  #watchers: Watcher[] = [];

  constructor(public state: State) {}

  update(patch: Partial<State>): void {
    const old = this.state;
    const state = { ...old, ...patch };
    this.state = state;
    for (const { keys, react } of this.#watchers) {
      if (keys.some((key) => state[key] !== old[key])) react(this.state);
    }
  }

  /** Calls `react` now, and whenever one of the fields changes. */
  watch(keys: Watcher["keys"], react: Watcher["react"]): void {
    this.#watchers.push({ keys, react });
    react(this.state);
  }

  /** Has every view do its work again. */
  refresh(): void {
    for (const { react } of this.#watchers) react(this.state);
  }
}
