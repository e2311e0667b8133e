/* exported Ticks, TICKS */
// Which parts are sourced and placed. The browser keeps that, and a file takes it elsewhere.

/** @type {Tick[]} */
const TICKS = ["sourced", "placed"];
const TICKS_VERSION = 1;

class Ticks {
  /** @type {Record<Tick, Set<Placed>>} */
  done = { sourced: new Set(), placed: new Set() };
  /**
   * The bars of the tabs that have these ticks.
   * @type {HTMLOutputElement[]}
   */
  counters = [];

  /**
   * @param {Parts} parts
   * @param {string} identity
   * @param {() => void} changed
   */
  constructor(parts, identity, changed) {
    this.parts = parts;
    this.board = `${identity}|${parts.assembly.variant}`;
    this.changed = changed;
    /** A part's name, with a number if others have it too. */
    this.names = new Map(parts.all.map((part) => [part, part.name]));
    for (const [name, namesakes] of parts.byName) {
      const same = namesakes.filter((part) => part.name === name);
      same.slice(1).forEach((part, index) => this.names.set(part, `${name}#${index + 2}`));
    }
    this.recall();
    addEventListener("storage", ({ key }) => {
      if (key !== this.key) return;
      this.recall();
      this.tell();
    });
  }

  get key() {
    return `fabgen ticks ${this.board}`;
  }

  /** @type {(tick: Tick, parts: Placed[]) => number} */
  count(tick, parts) {
    return parts.filter((part) => this.done[tick].has(part)).length;
  }

  /**
   * Ticks all these parts or, if all were ticked, none.
   * @type {(tick: Tick, parts: Placed[]) => void}
   */
  toggle(tick, parts) {
    const wereAll = this.count(tick, parts) === parts.length;
    for (const part of parts) {
      if (wereAll) this.done[tick].delete(part);
      else this.done[tick].add(part);
    }
    this.keep();
  }

  /** A tick names the value and the package, so that it lapses when a new build changes its part. */
  record() {
    /** @param {Tick} tick */
    const lines = (tick) =>
      this.parts.assembly.lines.flatMap((line, number) => {
        const ticked = this.parts.byLine[number].filter((part) => this.done[tick].has(part));
        const references = ticked.map((part) => this.names.get(part));
        return ticked.length > 0 ? [{ value: line.value, package: line.package, references }] : [];
      });
    return { fabgen_ticks: TICKS_VERSION, board: this.board, sourced: lines("sourced"), placed: lines("placed") };
  }

  /**
   * Adds the ticks of a record, and says how many fit no part. Throws, and adds none, if it is no record.
   * @param {string} text
   */
  add(text) {
    /** @type {ReturnType<Ticks["record"]>} */
    const record = JSON.parse(text);
    if (record?.fabgen_ticks !== TICKS_VERSION) throw new Error("it holds no ticks that this page can read");
    /** @type {(line: { value: string, package: string }, name: string | undefined) => string} */
    const key = (line, name) => JSON.stringify([line.value, line.package, name]);
    const { all, assembly } = this.parts;
    const known = new Map(all.map((part) => [key(assembly.lines[part.line], this.names.get(part)), part]));
    const found = TICKS.flatMap((tick) =>
      record[tick].flatMap((line) => line.references.map((name) => ({ tick, part: known.get(key(line, name)) }))),
    );
    for (const { tick, part } of found) if (part) this.done[tick].add(part);
    return { isOwn: record.board === this.board, all: found.length, lost: found.filter(({ part }) => !part).length };
  }

  recall() {
    TICKS.forEach((tick) => this.done[tick].clear());
    try {
      this.add(localStorage.getItem(this.key) ?? "");
    } catch {
      // There are none yet, or the browser keeps none, which the first tick will tell.
    }
  }

  /** @param {string} news */
  keep(news = "") {
    try {
      localStorage.setItem(this.key, JSON.stringify(this.record()));
      this.tell(news);
    } catch {
      this.tell(`This browser does not keep the ticks: save them. ${news}`);
    }
  }

  /** @param {string} news */
  tell(news = "") {
    this.write(news);
    this.changed();
  }

  /** @param {string} news */
  write(news = "") {
    const bought = this.parts.all.filter((part) => this.parts.assembly.lines[part.line].bought);
    const counts = TICKS.map((tick) => `${this.count(tick, bought)} ${tick}`).join(", ");
    for (const counter of this.counters) counter.textContent = `${counts} of ${bought.length}. ${news}`.trim();
  }

  save() {
    const file = new Blob([JSON.stringify(this.record(), null, 2)], { type: "application/json" });
    const name = this.board.split("|").filter(Boolean).join("-");
    const link = make("a", { href: URL.createObjectURL(file), download: `${name}-ticks.json` });
    link.click();
  }

  /** @param {File} file */
  async load(file) {
    try {
      const { isOwn, all, lost } = this.add(await file.text());
      const from = isOwn ? "" : " from another board or revision";
      this.keep(`Ticks added${from}: ${all - lost}.${lost > 0 ? ` For parts that are not here: ${lost}.` : ""}`);
    } catch {
      this.tell(`${file.name} is no file of ticks; choose one that Save has written.`);
    }
  }

  clear() {
    if (!confirm("Clear all ticks of this board?")) return;
    TICKS.forEach((tick) => this.done[tick].clear());
    this.keep();
  }

  /** The counter and the buttons for the head of a tab. */
  bar() {
    const picker = make("input", { type: "file", accept: ".json,application/json", hidden: true });
    picker.onchange = async () => {
      for (const file of picker.files ?? []) await this.load(file);
      picker.value = "";
    };
    const counter = make("output", {});
    this.counters.push(counter);
    this.write();
    const buttons = [
      make("button", { onclick: () => this.save(), title: "Save the ticks to a file" }, "Save"),
      make("button", { onclick: () => picker.click(), title: "Add the ticks of a file" }, "Load"),
      make("button", { onclick: () => this.clear(), title: "Clear all ticks" }, "Clear"),
    ];
    return make("div", { className: "ticks" }, counter, ...buttons, picker);
  }

  /**
   * Gives a row its boxes, or brings them up to date.
   * @type {(row: Row, ticks: Tick[]) => void}
   */
  dress({ element, target }, ticks) {
    const parts = target ? this.parts.of(target) : [];
    if (!element.querySelector(".tick")) {
      const cells = ticks.map((tick) => {
        const box = make("input", { type: "checkbox", ariaLabel: tick, onchange: () => this.toggle(tick, parts) });
        return make("td", { className: "tick" }, make("label", {}, box));
      });
      element.prepend(...cells);
    }
    element.querySelectorAll("input").forEach((box, index) => {
      const count = this.count(ticks[index], parts);
      Object.assign(box, { checked: count === parts.length, indeterminate: count > 0 && count < parts.length });
    });
  }
}
