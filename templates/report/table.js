/* exported Table */
// One table: the rows that pass the filter, a page at a time, so that a panel's thousands cost no more than a board's.

const PAGE = 250;
/** The BOM of a panel names the parts of one board. */
const COPY_PREFIX = /^b\d+_/;
const NATURAL_ORDER = new Intl.Collator("en", { numeric: true });

class Table {
  /** The first of the matching rows that is shown. */
  start = 0;
  /** @type {(row: Row) => void} */
  dress = () => {};

  /**
   * @param {HTMLElement} section
   * @param {Iterator<Target>} targets Those of the rows that lead somewhere.
   */
  constructor(section, targets) {
    this.section = section;
    this.body = /** @type {HTMLElement} */ (section.querySelector("tbody"));
    this.headings = [...section.querySelectorAll("th")].map((heading) => heading.textContent ?? "");
    this.ticks = /** @type {Tick[]} */ (section.dataset.ticks?.split(" ") ?? []);
    /** @type {Row[]} */
    this.rows = [...this.body.querySelectorAll("tr")].map((element) => ({
      element,
      table: this,
      target: element.hasAttribute("tabindex") ? targets.next().value : undefined,
    }));
    this.matching = this.rows;
    this.range = make("span", {});
    this.back = make("button", { onclick: () => this.turn(-1) }, "Earlier rows");
    this.on = make("button", { onclick: () => this.turn(1) }, "Later rows");
    this.pager = make("p", { className: "pager" }, this.range, this.back, this.on);
    section.append(this.pager);
    section.querySelectorAll("th").forEach((heading, column) => {
      Object.assign(heading, { tabIndex: 0, title: "Sort", onclick: () => this.sort(heading, column) });
      heading.onkeydown = ({ key }) => {
        if (key === "Enter") this.sort(heading, column);
      };
    });
    this.show();
  }

  /** @param {(row: Row, ticks: Tick[]) => void} dress */
  offerTicks(dress) {
    const headings = this.ticks.map((tick) => make("th", { className: "tick" }, tick));
    this.section.querySelector("thead tr")?.prepend(...headings);
    this.dress = (row) => dress(row, this.ticks);
    this.refresh();
  }

  /** @param {Row} row */
  static cells({ element }) {
    return [...element.cells].filter((cell) => cell.className !== "tick").map((cell) => cell.textContent?.trim() ?? "");
  }

  /** @param {Row} row */
  static text(row) {
    return (row.text ??= Table.cells(row).join(" ").toLowerCase());
  }

  /** @param {string[]} words */
  sift(words) {
    /** @type {(row: Row, word: string) => boolean} */
    const has = (row, word) =>
      Table.text(row).includes(row.target?.line === undefined ? word : word.replace(COPY_PREFIX, ""));
    this.matching = this.rows.filter((row) => words.every((word) => has(row, word)));
    this.start = 0;
    this.show();
  }

  /** @type {(heading: HTMLElement, column: number) => void} */
  sort(heading, column) {
    const isFalling = heading.ariaSort === "ascending";
    this.section.querySelectorAll("th").forEach((other) => other.removeAttribute("aria-sort"));
    heading.ariaSort = isFalling ? "descending" : "ascending";
    const cells = new Map(this.rows.map((row) => [row, Table.cells(row)[column]]));
    /** @type {(a: Row, b: Row) => number} */
    const order = (a, b) => {
      const [one, other] = (isFalling ? [b, a] : [a, b]).map((row) => cells.get(row) ?? "");
      return heading.className === "number" ? Number(one) - Number(other) : NATURAL_ORDER.compare(one, other);
    };
    for (const rows of [this.rows, this.matching]) rows.sort(order);
    this.start = 0;
    this.show();
  }

  /** @param {1 | -1} by */
  turn(by) {
    this.start += by * PAGE;
    this.show();
    this.section.scrollIntoView();
  }

  /** @param {Row} row */
  turnTo(row) {
    if (row.element.isConnected) return;
    this.start = Math.floor(this.matching.indexOf(row) / PAGE) * PAGE;
    this.show();
  }

  show(start = this.start, count = PAGE) {
    const all = this.matching.length;
    const shown = (this.shown = this.matching.slice(start, start + count));
    const rows = document.createDocumentFragment();
    this.body.replaceChildren();
    shown.forEach((row) => rows.append(row.element));
    this.body.append(rows);
    this.refresh();
    this.section.hidden = all === 0;
    this.pager.hidden = shown.length === all;
    this.range.textContent = `Rows ${start + 1} to ${start + shown.length} of ${all}.`;
    this.back.disabled = start === 0;
    this.on.disabled = start + count >= all;
  }

  refresh() {
    this.shown?.forEach(this.dress);
  }
}
