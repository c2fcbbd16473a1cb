// The picture of an automaton, in which states and edges can be lit.

import { problemItem } from "../controls";
import { button, type Child, counted, download, fill, h, iconButton, panel, SVG_NAMESPACE } from "../dom";
import type { Diagram, Ends, Problem } from "../protocol";
import { layout } from "../work";
import { type Box, Viewport } from "./viewport";

/** With more edges, the layout is slow and nobody can follow the picture. */
const MOST_EDGES = 200;

/** Up to here, the user may insist. The command line has the same limit. */
const MOST_EDGES_IF_ASKED = 2_000;

/** What stands out in a picture. Each function gives a class of `pictures.css`, or nothing. */
export interface Lights {
  state?: (state: number) => string | false | undefined;
  edge?: (...ends: Ends) => string | false | undefined;
  /** A short text beside a state. */
  badge?: (state: number) => string | undefined;
  /** The states to keep in view. */
  focus?: number[];
}

export class Picture {
  readonly element: HTMLElement;
  readonly #frame = h("div", { class: "frame", tabindex: 0, role: "group" });
  readonly #notice = h("div", { class: "notice" });
  readonly #size = h("span", { class: "quiet" });
  readonly #tools: HTMLElement;
  readonly #enlarge = iconButton("enlarge", "Enlarge", () =>
    this.#setEnlarged(this.#enlarge.ariaPressed !== "true"),
  );
  readonly #viewport = new Viewport(this.#frame);
  #diagram: Diagram | undefined;
  #drawn = { dot: "", svg: "" };
  #lights: Lights = {};

  /** `smallerParts` gives what to offer in place of a picture that is too large. */
  constructor(
    title: string,
    private readonly smallerParts: () => Child[] = () => [],
  ) {
    const name = title.toLowerCase().replaceAll(" ", "-");
    this.#frame.ariaLabel = `${title}. The arrow keys move the picture, plus and minus zoom, and 0 fits it.`;
    this.#tools = h(
      "div",
      { class: "quiet-tools" },
      iconButton("minus", "Zoom out", () => this.#viewport.zoom(0.8)),
      iconButton("plus", "Zoom in", () => this.#viewport.zoom(1.25)),
      iconButton("fit", "Fit", () => this.#viewport.fit()),
      this.#enlarge,
      button("SVG", () => download(`${name}.svg`, "image/svg+xml", this.#drawn.svg), {
        title: "Download as SVG",
      }),
      button("TikZ", () => download(`${name}.tex`, "text/plain", this.#diagram?.tikz ?? ""), {
        title: "Download for LaTeX",
      }),
    );
    this.element = panel(
      "picture",
      h("h2", {}, title, " ", this.#size),
      [this.#tools],
      this.#frame,
      this.#notice,
    );
    this.element.dataset.picture = title;
    this.#setEnlarged(false);
  }

  show(diagram: Diagram, lights: Lights = {}): void {
    const isSame = diagram === this.#diagram;
    [this.#diagram, this.#lights] = [diagram, lights];
    this.#size.textContent = counted(diagram.size, "state");
    if (diagram.size === 0) this.#say(h("p", {}, "No word is accepted, so there is only the dead state."));
    else if (diagram.dot && diagram.dot === this.#drawn.dot) this.#reveal();
    else if (diagram.edgeCount > MOST_EDGES) this.#decline(diagram);
    else if (!isSame) this.#draw(diagram);
  }

  /** Shows why there is no automaton. */
  refuse(problems: Problem[]): void {
    this.#diagram = undefined;
    this.#size.textContent = "";
    this.#say(...problems.map((problem) => problemItem(problem)), ...this.smallerParts());
  }

  #decline(diagram: Diagram): void {
    const mayInsist = diagram.edgeCount <= MOST_EDGES_IF_ASKED;
    this.#say(
      h("p", {}, `With ${counted(diagram.edgeCount, "edge")}, this picture would be too large to follow.`),
      ...this.smallerParts(),
      mayInsist && button("Draw it anyway", () => this.#draw(diagram), { class: "link" }),
    );
  }

  /** An enlarged picture takes the room of the others in its view. */
  #setEnlarged(isEnlarged: boolean): void {
    this.#enlarge.ariaPressed = `${isEnlarged}`;
    this.element.classList.toggle("enlarged", isEnlarged);
  }

  #say(...children: Child[]): void {
    this.#setEnlarged(false);
    layout.forget(this);
    fill(this.#notice, ...children);
    [this.#notice.hidden, this.#frame.hidden, this.#tools.hidden] = [false, true, true];
  }

  #draw({ dot }: Diagram): void {
    this.element.ariaBusy = "true";
    layout.call(this, "draw", [dot], ({ value: svg, problems }) => {
      // Graphviz escapes every label, and the XML parser runs no script.
      const picture = svg && new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
      if (!svg || !(picture instanceof SVGSVGElement)) return this.refuse(problems);
      prepare(picture);
      this.#drawn = { dot, svg };
      this.#viewport.show(picture);
      this.#reveal();
    });
  }

  #reveal(): void {
    layout.forget(this);
    [this.#notice.hidden, this.#frame.hidden, this.#tools.hidden] = [true, false, false];
    this.element.ariaBusy = "false";
    const { state, edge, badge, focus } = this.#lights;
    const [picture, boxes] = [this.#frame.querySelector("svg"), [] as DOMRect[]];
    for (const old of this.#frame.querySelectorAll(".badge")) old.remove();
    for (const node of this.#frame.querySelectorAll<SVGGElement>("[data-state]")) {
      const [number, text] = [Number(node.dataset.state), badge?.(Number(node.dataset.state))];
      node.setAttribute("class", `node ${state?.(number) || ""}`);
      if (text) node.append(badgeFor(node, text));
      if (focus?.includes(number)) boxes.push(node.getBoundingClientRect());
    }
    for (const arrow of this.#frame.querySelectorAll<SVGGElement>("[data-from]")) {
      arrow.setAttribute(
        "class",
        `edge ${edge?.(Number(arrow.dataset.from), Number(arrow.dataset.to)) || ""}`,
      );
    }
    this.#viewport.follow(picture && boxes.length > 0 ? around(boxes, picture) : undefined);
  }
}

/** Moves the ids of states from Graphviz's tooltips into attributes, and drops the white background. */
function prepare(picture: SVGSVGElement): void {
  picture.querySelector(".graph > polygon")?.remove();
  for (const group of picture.querySelectorAll<SVGGElement>("g")) {
    const title = group.querySelector(":scope > title");
    const [, first, second] = /^s0_(\d+)(?:->s0_(\d+))?$/.exec(title?.textContent ?? "") ?? [];
    if (first) Object.assign(group.dataset, second ? { from: first, to: second } : { state: first });
    title?.remove();
    group.removeAttribute("id");
  }
}

function badgeFor(node: SVGGElement, text: string): SVGElement {
  const { x, y, width } = node.getBBox();
  const badge = document.createElementNS(SVG_NAMESPACE, "g");
  badge.setAttribute("class", "badge");
  badge.setAttribute("transform", `translate(${x + width - 2} ${y + 2})`);
  badge.appendChild(document.createElementNS(SVG_NAMESPACE, "circle")).setAttribute("r", "7.5");
  badge.appendChild(document.createElementNS(SVG_NAMESPACE, "text")).textContent = text;
  return badge;
}

/** The box around some parts of a picture on screen, in the picture's own units. */
function around(parts: DOMRect[], picture: SVGSVGElement): Box {
  const screen = picture.getBoundingClientRect();
  const scale = picture.viewBox.baseVal.width / screen.width;
  const [left, top] = [Math.min(...parts.map((it) => it.left)), Math.min(...parts.map((it) => it.top))];
  const [right, bottom] = [
    Math.max(...parts.map((it) => it.right)),
    Math.max(...parts.map((it) => it.bottom)),
  ];
  return {
    x: (left - screen.left) * scale,
    y: (top - screen.top) * scale,
    width: (right - left) * scale,
    height: (bottom - top) * scale,
  };
}
