// What the views of an automaton have in common: their form, their stepper, and how they write states.

import { type Child, code, fill, h, iconButton, visible } from "../dom";
import type { Diagram, Ends, Lesson } from "../protocol";
import type { State, Store } from "../state";

export interface Context {
  store: Store;
  /** Buttons for the modes and rules of the grammar, if the automaton comes from one. */
  smallerParts: () => Child[];
}

export interface View {
  element: HTMLElement;
  /** Called while the view is on screen, whenever the lesson or the state has changed. */
  draw(lesson: Lesson, state: State): void;
}

/** A longer set is cut short. */
const MOST_MEMBERS = 40;

export function nameOf(diagram: Diagram, state: number): string {
  return visible(diagram.states[state]?.name ?? (state < diagram.size ? `${state}` : "dead"));
}

export function setOf(diagram: Diagram, states: number[]): string {
  const names = states.slice(0, MOST_MEMBERS).map((state) => nameOf(diagram, state));
  return `{${[...names, ...(states.length > MOST_MEMBERS ? ["…"] : [])].join(", ")}}`;
}

export function wordOf(word: string): HTMLElement {
  return code(word === "" ? "ε" : `"${visible(word)}"`);
}

export function includes(edges: Ends[], from: number, to: number): boolean {
  return edges.some((ends) => ends[0] === from && ends[1] === to);
}

/** Whether an ε edge joins two states of a closure. */
export function isEpsilonWithin(nfa: Diagram, closure: number[], from: number, to: number): boolean {
  const isEpsilon = nfa.states[from]?.edges.some(([label, target]) => target === to && label.startsWith("ε"));
  return Boolean(isEpsilon) && closure.includes(from) && closure.includes(to);
}

/** Says what the looks of states mean. The keys are classes of `pictures.css`. */
export function legend(meanings: Record<string, string>): HTMLElement {
  const items = Object.entries(meanings).map(([style, text]) =>
    h("span", {}, h("i", { class: style }), text),
  );
  return h("div", { class: "legend" }, ...items);
}

/** Scrolls a box so that its current item shows, and leaves the page where it is. */
export function revealCurrent(box: HTMLElement): void {
  const item = box.querySelector(".current")?.getBoundingClientRect();
  const { top, bottom } = box.getBoundingClientRect();
  if (item && (item.top < top + 32 || item.bottom > bottom)) box.scrollTop += item.top - top - 48;
}

/** The controls that go through steps, and the sentence about the present step. */
export class Stepper {
  readonly element: HTMLElement;
  readonly #slider = h("input", { type: "range", min: 0, "aria-label": "Step" });
  readonly #counter = h("span", { class: "counter" });
  readonly #sentence = h("p", { class: "narration", role: "status" });
  readonly #buttons: HTMLButtonElement[];

  constructor(store: Store, ...extras: Child[]) {
    const go = (step: number) =>
      store.update({ step: Math.max(0, Math.min(step, Number(this.#slider.max))) });
    this.#slider.addEventListener("input", () => go(this.#slider.valueAsNumber));
    this.#buttons = [
      iconButton("first", "First step", () => go(0)),
      iconButton("back", "Previous step", () => go(this.#slider.valueAsNumber - 1)),
      iconButton("next", "Next step", () => go(this.#slider.valueAsNumber + 1)),
      iconButton("last", "Last step", () => go(Infinity)),
    ];
    this.#buttons[2]?.classList.add("primary");
    const controls = h(
      "div",
      { class: "controls" },
      h("div", { class: "tools" }, ...this.#buttons),
      this.#slider,
      this.#counter,
      ...extras,
    );
    this.element = h("div", { class: "panel stepper" }, controls, this.#sentence);
  }

  /** Moves to a step of `count`, or to the last if there are fewer. Returns the step that is shown. */
  moveTo(wanted: number, count: number): number {
    const step = Math.max(0, Math.min(wanted, count - 1));
    this.#slider.max = `${Math.max(0, count - 1)}`;
    this.#slider.valueAsNumber = step;
    this.#counter.textContent = count > 0 ? `${step + 1} / ${count}` : "";
    // `disabled` would take the focus from a button that was just pressed.
    this.#buttons.forEach((button, index) => {
      button.ariaDisabled = `${index < 2 ? step === 0 : step >= count - 1}`;
    });
    return step;
  }

  say(...sentence: Child[]): void {
    fill(this.#sentence, ...sentence);
  }

  /** Says that there is nothing to step through. */
  giveUp(lesson: Lesson): void {
    this.moveTo(0, 0);
    this.say(
      lesson.conversion?.dfa.size === 0
        ? "The DFA has no states."
        : "This automaton is too large to step through. Choose a smaller one.",
    );
  }
}
