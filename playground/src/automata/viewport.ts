// Pans and zooms a picture, with the mouse, with fingers and with the keys.

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

const LARGEST_FIT = 1.5;
const LARGEST_ZOOM = 5;
const MARGIN = 10;
const KEY_STEP = 48;

/** Below this scale, labels are too small to read. */
const LEGIBLE = 0.6;

export class Viewport {
  #picture: SVGSVGElement | undefined;
  #focus: Box | undefined;
  /** The user has moved the picture, so it stays where it is. */
  #isMoved = false;
  #place = { x: 0, y: 0, scale: 1 };
  readonly #pointers = new Map<number, PointerEvent>();

  constructor(private readonly frame: HTMLElement) {
    new ResizeObserver(() => this.#arrange()).observe(frame);
    frame.addEventListener("keydown", (event) => this.#onKey(event));
    frame.addEventListener("wheel", (event) => this.#onWheel(event), { passive: false });
    frame.addEventListener("pointermove", (event) => this.#onDrag(event));
    frame.addEventListener("lostpointercapture", (event) => this.#pointers.delete(event.pointerId));
    frame.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      frame.setPointerCapture(event.pointerId);
      this.#pointers.set(event.pointerId, event);
    });
  }

  show(picture: SVGSVGElement): void {
    [this.#picture, this.#focus, this.#isMoved] = [picture, undefined, false];
    this.frame.replaceChildren(picture);
    this.#arrange();
  }

  /** If the whole picture is too small to read, shows this part of it instead. */
  follow(part: Box | undefined): void {
    this.#focus = part;
    this.#arrange();
  }

  fit(): void {
    this.#isMoved = false;
    this.follow(undefined);
  }

  /** Zooms around a point of the frame, or around its middle. */
  zoom(factor: number, x = this.frame.clientWidth / 2, y = this.frame.clientHeight / 2): void {
    if (!this.#picture) return;
    const old = this.#place;
    const smallest = this.#scaleFor(this.#picture.viewBox.baseVal) / 2;
    const scale = Math.max(smallest, Math.min(old.scale * factor, LARGEST_ZOOM));
    this.#isMoved = true;
    this.#move(x - ((x - old.x) * scale) / old.scale, y - ((y - old.y) * scale) / old.scale, scale);
  }

  #pan(right: number, down: number): void {
    this.#isMoved = true;
    this.#move(this.#place.x + right, this.#place.y + down, this.#place.scale);
  }

  #scaleFor({ width, height }: Box): number {
    const { clientWidth, clientHeight } = this.frame;
    return Math.min((clientWidth - 2 * MARGIN) / width, (clientHeight - 2 * MARGIN) / height, LARGEST_FIT);
  }

  #arrange(): void {
    if (!this.#picture || this.#isMoved || this.frame.clientWidth === 0) return;
    const whole = this.#picture.viewBox.baseVal;
    const focus = this.#scaleFor(whole) < LEGIBLE ? this.#focus : undefined;
    const scale = focus
      ? Math.max(Math.min(this.#scaleFor(focus), 0.85), this.#scaleFor(whole))
      : this.#scaleFor(whole);
    const { x, y, width, height } = focus ?? whole;
    // The middle of the part goes to the middle of the frame, but no room is wasted beyond the picture's edge.
    const offset = (room: number, middle: number, size: number) => {
      const spare = room - size * scale;
      return spare >= 0 ? spare / 2 : Math.max(spare - MARGIN, Math.min(room / 2 - middle * scale, MARGIN));
    };
    const { clientWidth, clientHeight } = this.frame;
    this.#move(
      offset(clientWidth, x + width / 2, whole.width),
      offset(clientHeight, y + height / 2, whole.height),
      scale,
    );
  }

  #move(x: number, y: number, scale: number): void {
    if (!this.#picture) return;
    const { width, height } = this.#picture.viewBox.baseVal;
    this.#place = { x, y, scale };
    this.frame.classList.toggle("moved", this.#isMoved);
    Object.assign(this.#picture.style, {
      translate: `${x}px ${y}px`,
      width: `${width * scale}px`,
      height: `${height * scale}px`,
    });
  }

  #onKey(event: KeyboardEvent): void {
    const actions: Record<string, () => void> = {
      ArrowLeft: () => this.#pan(KEY_STEP, 0),
      ArrowRight: () => this.#pan(-KEY_STEP, 0),
      ArrowUp: () => this.#pan(0, KEY_STEP),
      ArrowDown: () => this.#pan(0, -KEY_STEP),
      "+": () => this.zoom(1.25),
      "=": () => this.zoom(1.25),
      "-": () => this.zoom(0.8),
      "0": () => this.fit(),
    };
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : actions[event.key];
    if (action) event.preventDefault();
    action?.();
  }

  /** The wheel scrolls the page, unless the picture has been clicked or Ctrl is held. */
  #onWheel(event: WheelEvent): void {
    if (!event.ctrlKey && document.activeElement !== this.frame) return;
    event.preventDefault();
    const { left, top } = this.frame.getBoundingClientRect();
    this.zoom(
      Math.exp(-Math.max(-40, Math.min(event.deltaY, 40)) / 200),
      event.clientX - left,
      event.clientY - top,
    );
  }

  #onDrag(event: PointerEvent): void {
    const before = this.#pointers.get(event.pointerId);
    if (!before) return;
    const other = [...this.#pointers.values()].find((it) => it !== before);
    this.#pointers.set(event.pointerId, event);
    if (other) {
      const distance = (it: PointerEvent) =>
        Math.hypot(it.clientX - other.clientX, it.clientY - other.clientY) || 1;
      const { left, top } = this.frame.getBoundingClientRect();
      this.zoom(distance(event) / distance(before), other.clientX - left, other.clientY - top);
    } else this.#pan(event.clientX - before.clientX, event.clientY - before.clientY);
  }
}
