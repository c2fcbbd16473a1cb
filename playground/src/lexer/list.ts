// The list of tokens. Only the rows on screen exist.

import { fill, h, visible } from "../dom";
import { type Token, Tokens } from "./tokens";

const ROW_HEIGHT = 28;

/** Browsers limit the height of an element, so in a longer list a pixel of scrolling passes more rows. */
const TALLEST = 8_000_000;

export class TokenList {
  readonly element: HTMLElement;
  readonly #rows = h("div", { class: "rows" });
  readonly #track = h("div", {}, this.#rows);
  readonly #box = h(
    "div",
    { class: "scroller", role: "listbox", tabindex: 0, "aria-label": "Tokens" },
    this.#track,
  );
  #tokens = new Tokens();
  #selected = 0;

  constructor(private readonly select: (index: number) => void) {
    const headings = ["Token", "Text", "Bytes", "Mode"].map((text) => h("span", {}, text));
    this.element = h(
      "div",
      { class: "token-list" },
      h("div", { class: "row headings", "aria-hidden": "true" }, ...headings),
      this.#box,
    );
    this.#box.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(this.#box);
    this.#box.addEventListener("keydown", (event) => {
      const page = Math.floor(this.#room);
      const move = {
        ArrowUp: -1,
        ArrowDown: 1,
        PageUp: -page,
        PageDown: page,
        Home: -Infinity,
        End: Infinity,
      }[event.key];
      if (move === undefined) return;
      event.preventDefault();
      select(Math.max(0, Math.min(this.#selected + move, this.#tokens.count - 1)));
    });
  }

  show(tokens: Tokens, selected: number): void {
    const hasMoved = selected !== this.#selected;
    [this.#tokens, this.#selected] = [tokens, selected];
    this.#track.style.height = `${Math.min(tokens.count * ROW_HEIGHT, TALLEST)}px`;
    const top = this.#box.scrollTop / this.#pixelsPerRow;
    if (hasMoved && selected < top) this.#box.scrollTop = Math.floor(selected * this.#pixelsPerRow);
    if (hasMoved && selected + 1 > top + this.#room)
      this.#box.scrollTop = Math.ceil((selected + 1 - this.#room) * this.#pixelsPerRow);
    this.#draw();
  }

  /** How many rows fit on screen. */
  get #room(): number {
    return this.#box.clientHeight / ROW_HEIGHT;
  }

  get #pixelsPerRow(): number {
    const { count } = this.#tokens;
    return count * ROW_HEIGHT <= TALLEST
      ? ROW_HEIGHT
      : (TALLEST - this.#box.clientHeight) / (count - this.#room);
  }

  #draw(): void {
    const top = Math.max(0, this.#box.scrollTop / this.#pixelsPerRow);
    const first = Math.floor(top);
    const tokens = Array.from({ length: Math.ceil(this.#room) + 1 }, (_, row) =>
      this.#tokens.at(first + row),
    );
    this.#rows.style.translate = `0 ${this.#box.scrollTop - (top - first) * ROW_HEIGHT}px`;
    fill(this.#rows, ...tokens.map((token) => token && this.#row(token)));
    const isShown = tokens.some((token) => token?.index === this.#selected);
    if (isShown) this.#box.setAttribute("aria-activedescendant", `token-${this.#selected}`);
    else this.#box.removeAttribute("aria-activedescendant");
  }

  #row(token: Token): HTMLElement {
    const { index, kind, bytes } = token;
    const attributes = {
      class: "row",
      role: "option",
      id: `token-${index}`,
      "aria-selected": `${index === this.#selected}`,
      "aria-posinset": index + 1,
      "aria-setsize": this.#tokens.count,
      onclick: () => this.select(index),
    };
    return h(
      "div",
      attributes,
      h("span", {}, h("span", { class: token.style }, kind.class === "error" ? "error" : kind.name)),
      h("span", { class: "text" }, visible(this.#tokens.text(token))),
      h("span", { class: "quiet" }, `${bytes.start}..${bytes.end}`),
      h("span", { class: "quiet" }, token.modeName),
    );
  }
}
