/* exported Tabs */
// The tabs, the filter, and stepping through the rows that lead somewhere.

class Tabs {
  /** @type {Row | null} */
  current = null;
  /** @type {(tab: Tab) => void} */
  onOpen = () => {};
  /** @type {(row: Row, reference?: string) => void} */
  onChoose = () => {};
  /** @type {(typed: string) => boolean} */
  onFind = () => false;

  /** @param {Scene["tabs"]} links */
  constructor(links) {
    this.filter = /** @type {HTMLInputElement} */ (byId("filter"));
    const buttons = document.querySelectorAll("[role=tab]");
    /** @type {Tab[]} */
    this.all = links.map(({ targets, ...rest }, index) => {
      const [button, panel] = [/** @type {HTMLElement} */ (buttons[index]), byId(`panel-${index + 1}`)];
      const [sections, waiting] = [[...panel.querySelectorAll("section")], targets.values()];
      const title = button.firstChild?.textContent?.trim() ?? "";
      return { ...rest, title, button, panel, tables: sections.map((section) => new Table(section, waiting)) };
    });
    this.tab = this.all[0];
    this.listen();
  }

  /** The rows of the open tab that can be chosen. */
  get rows() {
    return this.tab.tables.flatMap((table) => table.matching.filter((row) => row.target));
  }

  /** @param {Tab} tab */
  static anchor(tab) {
    return `#${encodeURIComponent(tab.title.toLowerCase().replace(/[\s:]+/g, "-"))}`;
  }

  /** The tab that the address names, so that a reload comes back to it. */
  start() {
    this.open(this.all.find((tab) => Tabs.anchor(tab) === location.hash) ?? this.all[0]);
  }

  listen() {
    const { all } = this;
    all.forEach((tab, index) => {
      tab.button.onclick = () => this.open(tab);
      tab.button.onkeydown = ({ key }) => {
        if (key !== "ArrowLeft" && key !== "ArrowRight") return;
        this.open(all[(index + (key === "ArrowLeft" ? all.length - 1 : 1)) % all.length]);
        this.tab.button.focus();
      };
    });
    this.filter.oninput = () => this.sift();
    this.filter.onkeydown = ({ key }) => {
      if (key === "Enter") this.find();
    };
    byId("previous").onclick = () => this.step(-1);
    byId("next").onclick = () => this.step(1);
    const hasTargets = all.some((tab) => tab.tables.some((table) => table.rows.some((row) => row.target)));
    for (const id of ["previous", "next"]) byId(id).toggleAttribute("disabled", !hasTargets);
    byId("panels").onclick = (event) => {
      const [row, clicked] = [this.rowOf(event), /** @type {HTMLElement} */ (event.target)];
      // The first click takes the whole line, and a further one a single part of it.
      const reference = row === this.current ? clicked.closest(".list span")?.textContent : undefined;
      if (row && !(row === this.current && clicked.closest(".tick"))) this.choose(row, reference?.replace(/,$/, ""));
    };
    byId("panels").onkeydown = (event) => {
      const row = this.rowOf(event);
      if (event.target !== row?.element || !["Enter", " ", "ArrowUp", "ArrowDown"].includes(event.key)) return;
      event.preventDefault();
      if (!event.key.startsWith("Arrow")) return this.choose(row);
      this.step(event.key === "ArrowUp" ? -1 : 1);
      this.current?.element.focus({ preventScroll: true });
    };
  }

  /** @param {Event} event */
  rowOf(event) {
    const element = /** @type {HTMLElement} */ (event.target).closest("tr");
    return this.rows.find((row) => row.element === element);
  }

  /** @param {Tab} tab */
  open(tab) {
    for (const other of this.all) {
      Object.assign(other.button, { ariaSelected: String(other === tab), tabIndex: other === tab ? 0 : -1 });
      other.panel.hidden = other !== tab;
    }
    if (tab !== this.tab) history.replaceState(null, "", Tabs.anchor(tab));
    if (this.filter.value) this.clearFilter();
    this.tab = tab;
    tab.button.scrollIntoView({ block: "nearest", inline: "nearest" });
    byId("panels").scrollTo(0, 0);
    this.mark(null);
    this.onOpen(tab);
  }

  clearFilter() {
    this.filter.value = "";
    this.sift();
  }

  sift() {
    const words = this.filter.value.toLowerCase().split(/\s+/).filter(Boolean);
    this.tab.tables.forEach((table) => table.sift(words));
    const matches = this.tab.tables.some((table) => table.matching.length > 0);
    byId("nothing").textContent = matches ? "" : `No row of ${this.tab.title} matches “${this.filter.value.trim()}”.`;
    byId("panels").scrollTo(0, 0);
    this.mark(this.current);
  }

  /** Someone who types C1 means C1, and not a line of C10 that comes first. After a part, the keys tick it. */
  find() {
    const typed = this.filter.value.trim();
    if (this.onFind(typed)) return this.filter.blur();
    const isExact = (/** @type {Row} */ row) =>
      Table.text(row)
        .split(/[\s,]+/)
        .includes(typed.toLowerCase());
    const exact = typed === this.sought ? undefined : this.rows.find(isExact);
    /** @type {string | undefined} */
    this.sought = typed;
    if (exact) this.choose(exact);
    else this.step(1);
  }

  /**
   * Past the end of a tab comes the next tab, unless a filter is set.
   * @param {1 | -1} by
   */
  step(by) {
    const index = this.current ? this.rows.indexOf(this.current) : -1;
    const first = () => this.rows.at(Math.min(by, 0));
    let row = index < 0 ? first() : this.rows[index + by];
    for (let tried = 0; !row && tried < this.all.length; tried++) {
      if (!this.filter.value)
        this.open(this.all[(this.all.indexOf(this.tab) + by + this.all.length) % this.all.length]);
      row = first();
    }
    if (row) this.choose(row);
  }

  /** @type {(row: Row, reference?: string) => void} */
  choose(row, reference) {
    this.reveal(row);
    this.onChoose(row, reference);
  }

  /**
   * Marks a row of the open tab and brings it into sight, even if the filter hid it.
   * @param {Row} row
   */
  reveal(row) {
    if (!row.table.matching.includes(row)) this.clearFilter();
    row.table.turnTo(row);
    this.mark(row);
    const { scrollLeft } = byId("panels");
    row.element.scrollIntoView({ block: "nearest" });
    byId("panels").scrollLeft = scrollLeft;
  }

  /**
   * The Tab key stops at one row only: the chosen one, or else the first.
   * @param {Row | null} row
   */
  mark(row) {
    this.current?.element.removeAttribute("aria-current");
    row?.element.setAttribute("aria-current", "true");
    this.current = row;
    const { rows } = this;
    const index = row ? rows.indexOf(row) : -1;
    this.stop?.setAttribute("tabindex", "-1");
    /** @type {HTMLElement | undefined} */
    this.stop = rows[Math.max(index, 0)]?.element;
    this.stop?.setAttribute("tabindex", "0");
    byId("step").textContent = index < 0 ? "" : `${index + 1} of ${rows.length}`;
  }
}
