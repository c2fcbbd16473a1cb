// The tokens of an input. There may be a million, so they stay in the array of numbers that the worker has sent.

import type { Kind, Lexed, Span } from "../protocol";

const FIELDS = 6;
const HUES = 8;

export interface Token extends Span {
  index: number;
  kind: Kind;
  /** The classes that give it its colour. */
  style: string;
  mode: number;
  modeName: string;
  bytes: { start: number; end: number };
}

export class Tokens {
  readonly count: number;
  readonly errors: number = 0;
  readonly #styles: string[];

  constructor(
    readonly grammar = "",
    readonly input = "",
    private readonly lexed: Lexed = { kinds: [], modes: [], hasActions: false, numbers: new Uint32Array() },
  ) {
    let hue = 0;
    this.#styles = lexed.kinds.map(
      (kind) => `token ${kind.class === "other" ? `hue-${hue++ % HUES}` : kind.class}`,
    );
    this.count = lexed.numbers.length / FIELDS;
    const firstError = lexed.kinds.filter((kind) => kind.class !== "error").length;
    for (let at = 0; at < lexed.numbers.length; at += FIELDS) {
      if ((lexed.numbers[at] ?? 0) >= firstError) this.errors++;
    }
  }

  at(index: number): Token | undefined {
    const [number = -1, mode = 0, start = 0, end = 0, from = 0, to = 0] = this.lexed.numbers.subarray(
      index * FIELDS,
      (index + 1) * FIELDS,
    );
    const [kind, style = "", modeName = ""] = [
      this.lexed.kinds[number],
      this.#styles[number],
      this.lexed.modes[mode],
    ];
    return kind && { index, kind, style, mode, modeName, bytes: { start, end }, from, to };
  }

  /** The index of the first token that ends after a position, or the count if none does. */
  after(position: number): number {
    let [low, high] = [0, this.count];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.at(middle)?.to ?? 0) > position) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** The text of a token, or its start if it is long. */
  text({ from, to }: Span): string {
    return to - from > 120 ? `${this.input.slice(from, from + 120)}…` : this.input.slice(from, to);
  }
}
