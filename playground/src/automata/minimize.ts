// Steps through the rounds of minimization. The states of a group share a colour and a number.

import { type Child, code, counted, fill, h, panel } from "../dom";
import type { Conversion, Diagram, Round } from "../protocol";
import { Picture } from "./picture";
import { showDfa } from "./stages";
import { type Context, nameOf, revealCurrent, Stepper, setOf, type View, wordOf } from "./view";

const HUES = 8;
const MOST_LISTED = 60;
const MOST_ROUNDS = 12;

export function minimizeView({ store, smallerParts }: Context): View {
  const [stepper, dfaPicture, minimalPicture] = [
    new Stepper(store),
    new Picture("DFA", smallerParts),
    new Picture("Minimal DFA", smallerParts),
  ];
  const list = h("div", { class: "scroller rounds", tabindex: 0, role: "region", "aria-label": "Rounds" });
  return {
    element: h(
      "div",
      { class: "view minimize" },
      stepper.element,
      dfaPicture.element,
      panel("sheet", "Rounds", [], list),
      minimalPicture.element,
    ),
    draw(lesson, state) {
      const { conversion } = lesson;
      const rounds = conversion?.rounds ?? [];
      const index = stepper.moveTo(state.step, rounds.length);
      const round = rounds[index];
      if (!conversion || !round) {
        stepper.giveUp(lesson);
        showDfa(dfaPicture, lesson, "dfa");
        showDfa(minimalPicture, lesson, "minimal");
        return fill(list);
      }
      const { dfa, minimal, mergedInto } = conversion;
      const isLast = index === rounds.length - 1;
      const unreached = index === 0 && state.kind === "file" ? unreachedSentence(lesson.nfa, conversion) : [];
      if (isLast) stepper.say(...unreached, ...lastSentence(conversion, round, index));
      else if (index === 0) stepper.say(...unreached, ...firstSentence(conversion, round));
      else stepper.say(...splitSentence(index));
      const shown = rounds
        .slice(0, index + 1)
        .map((it, number) => number > index - MOST_ROUNDS && roundItem(dfa, it, number, number === index));
      fill(list, ...shown);
      revealCurrent(list);

      const groupOf = new Map(
        round.groups.flatMap((group, number) => group.map((member) => [member, number])),
      );
      const lights = (group: (state: number) => number) => ({
        state: (it: number) => `grouped hue-${group(it) % HUES}`,
        badge: (it: number) => `${group(it) + 1}`,
      });
      dfaPicture.show(
        dfa,
        lights((it) => groupOf.get(it) ?? 0),
      );
      const merged = lights((it) => groupOf.get(mergedInto.indexOf(it)) ?? 0);
      minimalPicture.show(minimal, isLast ? merged : { state: () => "future", edge: () => "future" });
    },
  };
}

function firstSentence({ dfa }: Conversion, { groups }: Round): Child[] {
  const hasDead = groups.some((group) => group.includes(dfa.size));
  return [
    "Round 0 groups the states by what they accept.",
    ...(hasDead ? [" A missing move leads to the state ", code("dead"), ", which is not drawn."] : []),
  ];
}

/** Names the states of a file that the DFA lacks, since no word leads to them. */
function unreachedSentence(nfa: Diagram, { subsets }: Conversion): Child[] {
  const reached = new Set(subsets?.flatMap((step) => step.closure));
  const others = [...nfa.states.keys()].filter((state) => !reached.has(state));
  return others.length > 0 ? ["No word leads to ", code(setOf(nfa, others)), ", which is left out. "] : [];
}

function splitSentence(index: number): Child[] {
  return [`Round ${index} splits a group if a word of ${counted(index, "symbol")} tells its states apart.`];
}

/** Books count the dead state, so this says why the minimal DFA has one state less than there are groups. */
function lastSentence({ dfa, minimal, mergedInto }: Conversion, { groups }: Round, index: number): Child[] {
  const dead = groups.find((group) => group.every((state) => typeof mergedInto[state] !== "number"));
  const size = counted(minimal.size, "state");
  return [
    `Round ${index} splits nothing, so each group becomes one state. `,
    ...(dead ? ["No word is accepted from ", code(setOf(dfa, dead)), ", so that group is left out. "] : []),
    h(
      "strong",
      {},
      `The minimal DFA has ${size}${dead ? `, or ${groups.length} with that dead state` : ""}.`,
    ),
  ];
}

function roundItem(dfa: Diagram, { groups, splits }: Round, number: number, isCurrent: boolean): HTMLElement {
  const chip = (group: number) =>
    h(
      "span",
      { class: `chip group hue-${group % HUES}` },
      h("b", {}, `${group + 1}`),
      setOf(dfa, groups[group] ?? []),
    );
  const verdict = (end: number) => {
    const state = dfa.states[end];
    if (state?.remark)
      return state.accepts
        ? `gives ${state.remark}`
        : `leads to a look at the text around in ${nameOf(dfa, end)}`;
    return state?.accepts ? "is accepted" : "is rejected";
  };
  // Round 0 needs no reasons, since the empty word splits every pair.
  const reasons = (number === 0 ? [] : splits)
    .slice(0, MOST_LISTED)
    .map(({ groups: [first, second], word, ends }) =>
      h(
        "li",
        {},
        wordOf(word),
        ` ${verdict(ends[0])} from `,
        chip(first),
        `, but ${verdict(ends[1])} from `,
        chip(second),
      ),
    );
  const more = (count: number, noun: string) =>
    count > MOST_LISTED && h("p", { class: "quiet" }, `and ${counted(count - MOST_LISTED, noun)}`);
  return h(
    "div",
    { class: isCurrent ? "round current" : "round" },
    h(
      "p",
      {},
      h("strong", {}, `Round ${number}`),
      ...groups.slice(0, MOST_LISTED).map((_, group) => chip(group)),
    ),
    more(groups.length, "more group"),
    reasons.length > 0 && h("ul", {}, ...reasons),
    number > 0 && more(splits.length, "more pair"),
  );
}
