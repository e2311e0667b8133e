/* exported Choice, sidesOf */
// A chosen row: its side, layers, parts and marks, and which of its places is shown.

/** Micrometres shown around a part of a large board: enough to find it again on the board in one's hand. */
const SURROUNDINGS = 22000;
/** Pixels per micrometre at which the pin 1 of an 0402 can still be seen, on a phone too. */
const LEGIBLE = 0.018;

/** @type {(parts: { side?: Side }[]) => Side[]} */
const sidesOf = (parts) => [...new Set(parts.flatMap((part) => part.side ?? []))];

class Choice {
  /**
   * @param {Row} row
   * @param {Parts | undefined} parts
   * @param {Scene} scene
   */
  constructor(row, parts, scene) {
    this.row = row;
    this.target = row.target ?? {};
    this.parts = parts;
    this.scene = scene;
    this.stops = this.target.stops ?? [];
    /** A row without places of its own is stepped through part by part. */
    this.walk = this.stops.length > 0 || this.target.box ? [] : (parts?.of(this.target) ?? []);
    /** Of a stop or a part; -1 is all parts together. */
    this.index = this.stops.length > 0 ? 0 : -1;
  }

  /** @returns {Stop | undefined} */
  get stop() {
    return this.stops[this.index];
  }

  /** The parts that are marked. */
  get marked() {
    const { target, stop, walk, index } = this;
    if (walk.length > 0) return index < 0 ? walk : [walk[index]];
    return this.parts?.of(target, stop?.at ?? (target.box && middle(target.box))) ?? [];
  }

  /** @param {1 | -1} by */
  step(by) {
    const [first, count] = this.stops.length > 0 ? [0, this.stops.length] : [-1, this.walk.length + 1];
    if (this.canStep) this.index = first + ((this.index - first + by + count) % count);
  }

  get canStep() {
    return Math.max(this.stops.length, this.walk.length) > 1;
  }

  /** As in "3 of 17: C13". */
  get position() {
    const { stops, walk, index } = this;
    if (index < 0) return `all ${walk.length} parts`;
    const label = stops[index]?.label ?? walk[index]?.name;
    return `${index + 1} of ${stops.length || walk.length}${label ? `: ${label}` : ""}`;
  }

  get words() {
    const { headings } = this.row.table;
    const cells = Table.cells(this.row).map((text, index) => {
      const heading = index > 0 && text.length < 40 && headings[index];
      return text && heading ? `${heading}: ${text}` : text;
    });
    return cells.filter(Boolean).join("  ·  ");
  }

  get layers() {
    const layer = this.scene.layers.find(({ name }) => name === this.stop?.layer);
    return layer ? [layer.name, ...layer.beside] : (this.target.layers ?? []);
  }

  /** @returns {Side[]} */
  get sides() {
    const { target, stop, marked } = this;
    if (target.side) return [target.side];
    if (this.layers.length > 0) return [];
    if (!stop) return sidesOf(marked.filter((part) => part.shape));
    const part = Parts.at(marked, stop.at, Infinity);
    return [part?.side ?? "top"];
  }

  /** @returns {Box | null} */
  get box() {
    return this.stop ? around([this.stop.at]) : (this.target.box ?? null);
  }

  /** A row's own outlines need no ring around them. */
  get spot() {
    return this.target.marks ? null : this.box;
  }

  /**
   * The row's other places, each with what tells it from the rest. The one that is shown has only its ring, or the
   * fault would be hidden.
   * @returns {Mark[]}
   */
  get marks() {
    const others = this.stops.filter((stop) => stop !== this.stop);
    return [
      ...(this.target.marks ?? []),
      ...others.map((stop) => /** @type {Mark} */ ({ ...stop, diameter: 0, tone: "plain" })),
    ];
  }

  /**
   * What the pane of a side is to show; `null` if only the painter knows.
   * @param {Pane} pane
   * @returns {Framing | null}
   */
  framing(pane) {
    if (this.box) return { box: this.box, room: 1.5, least: NEIGHBOURHOOD };
    const corners = pane.stage?.markup.chosen.flatMap((part) => part.corners) ?? [];
    const [left, bottom, right, top] = this.scene.box;
    const legible = Math.min(pane.camera.width, pane.camera.height) / LEGIBLE;
    const least = Math.max(Math.min(SURROUNDINGS, legible, Math.max(right - left, top - bottom) / 2), NEIGHBOURHOOD);
    return corners.length > 0 ? { box: around(corners), room: 1.15, least } : null;
  }
}
