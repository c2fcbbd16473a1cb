// Builds elements. Strings always become text nodes, so nothing that a user writes can become markup.

export type Child = Node | string | false | null | undefined;

type Attributes = Record<string, string | number | boolean | undefined | (() => void)>;

/** An element. An attribute such as `onclick` is a listener. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false)
      element.setAttribute(name, value === true ? "" : `${value}`);
  }
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

export function button(text: string, onclick: () => void, attributes: Attributes = {}): HTMLButtonElement {
  return h("button", { type: "button", onclick, ...attributes }, text);
}

const ICONS = {
  first: "M4 3v10M12 3 7 8l5 5",
  back: "M10 3 5 8l5 5",
  next: "m6 3 5 5-5 5",
  last: "M12 3v10M4 3l5 5-5 5",
  minus: "M3 8h10",
  plus: "M3 8h10M8 3v10",
  enlarge: "M9.5 2.5h4v4m0-4L9 7M6.5 13.5h-4v-4m0 4L7 9",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
};

export const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

export function iconButton(icon: keyof typeof ICONS, label: string, onclick: () => void): HTMLButtonElement {
  const svg = document.createElementNS(SVG_NAMESPACE, "svg");
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(SVG_NAMESPACE, "path")).setAttribute("d", ICONS[icon]);
  return h("button", { type: "button", class: "icon", "aria-label": label, title: label, onclick }, svg);
}

/** A box with a title, and with tools beside the title. */
export function panel(name: string, title: Child, tools: Child[], ...body: Child[]): HTMLElement {
  const heading = typeof title === "string" ? h("h2", {}, title) : title;
  return h(
    "section",
    { class: `panel ${name}` },
    h("header", {}, heading, h("div", { class: "tools" }, ...tools)),
    ...body,
  );
}

export function code(text: string): HTMLElement {
  return h("code", {}, text);
}

/** A message of the compiler, in which backquotes mark code. */
export function prose(message: string): Child[] {
  return message.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? code(part) : part));
}

/** The text with its control characters and other invisible ones escaped. */
export function visible(text: string): string {
  const names: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
  return text.replace(
    /[\p{Cc}\p{Cf}]/gu,
    (unit) => names[unit] ?? `\\u{${unit.codePointAt(0)?.toString(16)}}`,
  );
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function download(name: string, type: string, contents: string): void {
  const url = URL.createObjectURL(new Blob([contents], { type }));
  h("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

const notice = h("div", { class: "toast", role: "status" });
document.body.append(notice);
let noticeTimer = 0;

/** Shows a sentence for a few seconds. */
export function announce(text: string): void {
  notice.textContent = text;
  clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(() => notice.replaceChildren(), 4000);
}

export async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    announce(`${what} is on the clipboard.`);
  } catch {
    announce("The browser did not allow copying. Select the text, and copy it yourself.");
  }
}
