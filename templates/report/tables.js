/* exported Tables */
// The tabs, the filter, and stepping through the rows that lead somewhere.

class Tables {
  /** @type {HTMLElement | null} */
  current = null;

  /**
   * @param {Target[]} targets
   * @param {(target: Target, row: HTMLElement) => void} go
   */
  constructor(targets, go) {
    this.go = go;
    this.filter = /** @type {HTMLInputElement} */ (byId("filter"));
    this.tabs = /** @type {HTMLElement[]} */ ([...document.querySelectorAll("[role=tab]")]);
    this.panels = /** @type {HTMLElement[]} */ ([...byId("panels").children]);
    this.panel = this.panels[0];
    this.targets = new Map([...document.querySelectorAll("tr[tabindex]")].map((row, index) => [row, targets[index]]));
    this.listen();
    this.open(0);
  }

  /** The rows of the open tab that can be chosen. */
  get rows() {
    return /** @type {HTMLElement[]} */ ([...this.panel.querySelectorAll("tr[tabindex]:not([hidden])")]);
  }

  listen() {
    const { tabs } = this;
    tabs.forEach((tab, index) => {
      tab.onclick = () => this.open(index);
      tab.onkeydown = ({ key }) => {
        if (key !== "ArrowLeft" && key !== "ArrowRight") return;
        const next = (index + (key === "ArrowLeft" ? tabs.length - 1 : 1)) % tabs.length;
        this.open(next);
        tabs[next].focus();
      };
    });
    this.filter.oninput = () => this.sift();
    this.filter.onkeydown = ({ key }) => {
      if (key === "Enter") this.step(1);
    };
    byId("previous").onclick = () => this.step(-1);
    byId("next").onclick = () => this.step(1);
    /** @param {Event} event */
    const rowOf = (event) => /** @type {HTMLElement} */ (event.target).closest("tr");
    byId("panels").onclick = (event) => this.choose(rowOf(event));
    byId("panels").onkeydown = (event) => {
      if (!rowOf(event) || !["Enter", " ", "ArrowUp", "ArrowDown"].includes(event.key)) return;
      event.preventDefault();
      if (event.key.startsWith("Arrow")) this.step(event.key === "ArrowUp" ? -1 : 1)?.focus({ preventScroll: true });
      else this.choose(rowOf(event));
    };
  }

  /** @param {number} chosen */
  open(chosen) {
    this.tabs.forEach((tab, index) => {
      Object.assign(tab, { ariaSelected: String(index === chosen), tabIndex: index === chosen ? 0 : -1 });
      this.panels[index].hidden = index !== chosen;
    });
    this.panel = this.panels[chosen];
    this.filter.value = "";
    byId("panels").scrollTo(0, 0);
    this.sift();
  }

  sift() {
    const words = this.filter.value.toLowerCase().split(/\s+/);
    for (const body of this.panel.querySelectorAll("tbody")) {
      for (const row of body.rows) {
        const text = [...row.cells]
          .map((cell) => cell.textContent)
          .join(" ")
          .toLowerCase();
        row.hidden = !words.every((word) => text.includes(word));
      }
    }
    this.mark(this.current);
  }

  /**
   * Past the end of a tab comes the next tab, unless a filter is set.
   * @param {1 | -1} by
   */
  step(by) {
    const index = this.current ? this.rows.indexOf(this.current) : -1;
    const first = () => this.rows.at(Math.min(by, 0));
    let row = index < 0 ? first() : this.rows[index + by];
    for (let tried = 0; !row && tried < this.panels.length; tried++) {
      if (!this.filter.value)
        this.open((this.panels.indexOf(this.panel) + by + this.panels.length) % this.panels.length);
      row = first();
    }
    this.choose(row ?? null);
    row?.scrollIntoView({ block: "nearest" });
    return row;
  }

  /** @param {HTMLElement | null} row */
  choose(row) {
    const target = row && this.targets.get(row);
    if (!row || !target) return;
    this.mark(row);
    this.go(target, row);
  }

  /**
   * The Tab key stops at one row only: the chosen one, or else the first.
   * @param {HTMLElement | null} row
   */
  mark(row) {
    this.current?.removeAttribute("aria-current");
    row?.setAttribute("aria-current", "true");
    this.current = row;
    const { rows } = this;
    const index = row ? rows.indexOf(row) : -1;
    this.panel.querySelector("tr[tabindex='0']")?.setAttribute("tabindex", "-1");
    rows[Math.max(index, 0)]?.setAttribute("tabindex", "0");
    byId("step").textContent = index < 0 ? "" : `${index + 1} of ${rows.length}`;
    for (const id of ["previous", "next"]) byId(id).toggleAttribute("disabled", this.targets.size === 0);
  }
}
