// Steps through the rounds of minimization. The states of a group share a colour and a number.

import { type Child, code, counted, fill, h, panel } from "../dom";
import type { Diagram, Round } from "../protocol";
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
      stepper.say(...sentence(conversion, round, index, isLast));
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

function sentence(
  { dfa, minimal }: { dfa: Diagram; minimal: Diagram },
  round: Round,
  index: number,
  isLast: boolean,
): Child[] {
  const hasDead = round.groups.some((group) => group.includes(dfa.size));
  if (isLast) {
    const result = `The minimal DFA has ${counted(minimal.size, "state")}${hasDead ? ", without the dead state" : ""}.`;
    return [`Round ${index} splits nothing, so each group becomes one state. `, h("strong", {}, result)];
  }
  if (index > 0)
    return [`Round ${index} splits a group if a word of ${counted(index, "symbol")} tells its states apart.`];
  return [
    "Round 0 groups the states by what they accept.",
    ...(hasDead ? [" A missing move leads to the state ", code("dead"), ", which is not drawn."] : []),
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
      return state.accepts ? `gives ${state.remark}` : `leads to the question in ${nameOf(dfa, end)}`;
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
