/* exported page */
// Joins the tables to the picture, and the keyboard to both.

/** Milliseconds that the page counts as loading, at most. */
const PATIENCE = 10000;
/** Pixels by which a click may miss a small part or a mark. */
const REACH = 12;

/**
 * Keeps the page loading until the function that this returns is called. The board is painted in a worker, and a
 * screenshot or print made on load would lack it.
 * @returns {() => void}
 */
function holdLoadEvent() {
  const frame = document.body.appendChild(make("iframe", { hidden: true }));
  frame.contentDocument?.open();
  const release = () => {
    frame.contentDocument?.close();
    frame.remove();
  };
  setTimeout(release, PATIENCE);
  return release;
}

class Page {
  /** @type {Choice | null} */
  choice = null;
  /** Counts what has been asked to be shown, so that the painter's late answers can be ignored. */
  turn = 0;

  /** @param {Scene} scene */
  constructor(scene) {
    const loaded = holdLoadEvent();
    this.scene = scene;
    this.tabs = new Tabs(scene.tabs);
    document.body.classList.add("ready");
    this.painter = new Painter(scene);
    this.viewer = new Viewer(scene, this.painter);
    this.paper = new Paper(scene, this.viewer, this.tabs);
    this.benches = scene.assemblies.map((assembly, number) => this.bench(assembly, number));
    this.viewer.onPick = (at, pane) => this.pick(at, pane);
    this.viewer.onCurrent = () => {
      this.viewer.onCurrent = () => {};
      this.paper.prepare(this.painter).then(loaded);
    };
    this.tabs.onOpen = (tab) => this.open(tab);
    this.tabs.onChoose = (row, reference) => this.choose(row, reference);
    byId("previous-place").onclick = () => this.stepPlace(-1);
    byId("next-place").onclick = () => this.stepPlace(1);
    this.tabs.onFind = (typed) => this.findByName(typed);
    for (const tick of TICKS) byId(tick).onclick = () => this.tick(tick);
    document.onkeydown = (event) => this.press(event);
    this.tabs.start();
  }

  /** @type {(assembly: Assembly, number: number) => { parts: Parts, ticks: Ticks }} */
  bench(assembly, number) {
    const tabs = this.tabs.all.filter((tab) => tab.assembly === number);
    const tables = tabs.flatMap((tab) => tab.tables).filter((table) => table.ticks.length > 0);
    const parts = new Parts(assembly);
    const size = [this.scene.box[2] - this.scene.box[0], this.scene.box[3] - this.scene.box[1]];
    // Many boards are called "main".
    const identity = `${this.scene.identity}|${size.map((length) => Math.round(length / 1000)).join("x")}`;
    const ticks = new Ticks(parts, identity, () => {
      tables.forEach((table) => table.refresh());
      this.offerTicks();
      this.viewer.update();
    });
    tabs.forEach((tab) => tab.panel.prepend(ticks.bar()));
    tables.forEach((table) => table.offerTicks((row, offered) => ticks.dress(row, offered)));
    return { parts, ticks };
  }

  /**
   * That of the open tab, or else the package's own.
   * @returns {{ parts: Parts, ticks: Ticks } | undefined}
   */
  get ownBench() {
    return this.benches[this.tabs.tab.assembly ?? 0];
  }

  /**
   * A tab shows its own marks, on the sides that they are on.
   * @param {Tab} tab
   */
  open(tab) {
    const { viewer, ownBench } = this;
    const parts = tab.assembly === undefined ? [] : (ownBench?.parts.all ?? []);
    viewer.switches.marked = new Set(tab.overlays);
    const marks = viewer.switches.overlays.flatMap((overlay) => overlay.marks);
    viewer.switches.reveal([], sidesOf([...parts.filter((part) => part.shape), ...marks]));
    viewer.shown.parts = parts;
    viewer.shown.isPlaced = (part) => ownBench?.ticks.done.placed.has(part) ?? false;
    this.clear();
    viewer.fit();
  }

  /** @type {(light?: Light | null, words?: string) => void} */
  clear(light = null, words = "") {
    this.turn++;
    this.choice = null;
    this.tabs.mark(null);
    byId("places").hidden = true;
    this.offerTicks();
    byId("chosen").textContent = words;
    this.viewer.show({ light, chosen: [], own: [], spot: null });
  }

  /** @param {string[]} nets */
  conductorsOf(nets) {
    if (nets.length === 0) return [];
    return this.scene.conductors.flatMap((own, index) => (own.some((net) => nets.includes(net)) ? [index] : []));
  }

  /** @type {(row: Row, reference?: string) => void} */
  choose(row, reference) {
    const choice = (this.choice = new Choice(row, this.ownBench?.parts, this.scene));
    if (reference && choice.canStep) choice.index = choice.walk.findIndex((part) => part.reference === reference);
    this.go(choice);
  }

  /** @param {1 | -1} by */
  stepPlace(by) {
    this.choice?.step(by);
    if (this.choice) this.go(this.choice);
  }

  /**
   * Marks a choice, and leaves the view and the camera as they are.
   * @param {Choice} choice
   */
  show(choice) {
    const { nets = [], sheet } = choice.target;
    const conductors = this.conductorsOf(nets);
    const first = this.conductorsOf(nets.slice(0, 1));
    const others = conductors.filter((conductor) => !first.includes(conductor));
    const light = conductors.length > 0 || sheet !== undefined ? { conductors, others, sheet } : null;
    byId("places").hidden = !choice.canStep;
    byId("place").textContent = choice.position;
    byId("chosen").textContent = choice.words;
    this.offerTicks();
    this.viewer.show({ light, chosen: choice.marked, own: choice.marks, spot: choice.spot });
    return light;
  }

  /** @param {Choice} choice */
  async go(choice) {
    const [{ viewer }, turn] = [this, ++this.turn];
    viewer.switches.reveal(choice.layers, choice.sides);
    const light = this.show(choice);
    for (const pane of viewer.open) {
      const framing = choice.framing(pane);
      const box = !framing && light ? await this.painter.ask("locate", light) : null;
      if (turn !== this.turn) return;
      if (framing) pane.look(framing);
      else if (box) pane.look({ box, room: 1.15, least: NEIGHBOURHOOD });
      else pane.fit();
    }
  }

  /**
   * A click finds the row of a part or a mark, if the open tab shows one there; else it lights up a net.
   * @type {(at: XY, pane: Pane) => Promise<void>}
   */
  async pick(at, { stage, camera }) {
    if (!stage) return;
    const [reach, turn] = [REACH / camera.scale, ++this.turn];
    const part = Parts.at(stage.markup.parts, at, reach);
    if (part) return this.findPart(part);
    const mark = stage.markup.marks.find((mark) => mark.diameter !== undefined && distance(mark.at, at) < reach);
    /** @param {Row} row */
    const isOfMark = ({ target }) => {
      const place = target?.stops?.[0].at ?? (target?.box && middle(target.box));
      return mark && place && distance(place, mark.at) < 1 && target?.side === mark.side;
    };
    const row = this.tabs.tab.tables.flatMap((table) => table.rows).find(isOfMark);
    if (row) return this.tabs.choose(row);
    const conductor = await this.painter.ask("pick", { look: stage.look, at });
    if (turn !== this.turn) return;
    const nets = this.scene.conductors[conductor];
    if (!nets) return this.clear();
    this.clear(
      { conductors: nets.length ? this.conductorsOf(nets) : [conductor] },
      nets.join(" + ") || "Copper on no net",
    );
  }

  /**
   * In the open tab or, if that does not list it, in the BOM.
   * @param {Placed} part
   */
  findPart(part) {
    const { tabs, ownBench } = this;
    /** @param {Row} row */
    const lists = ({ target }) =>
      target?.line === part.line ||
      (target?.references?.includes(part.reference) && ownBench?.parts.of(target).includes(part));
    for (const tab of [tabs.tab, ...tabs.all.filter(({ assembly }) => assembly === tabs.tab.assembly)]) {
      const row = tab.tables.flatMap((table) => table.rows).find(lists);
      if (!row) continue;
      if (tab !== tabs.tab) tabs.open(tab);
      tabs.reveal(row);
      this.choice = new Choice(row, ownBench?.parts, this.scene);
      if (this.choice.canStep) this.choice.index = this.choice.walk.indexOf(part);
      this.show(this.choice);
      return;
    }
  }

  /**
   * Says whether the open tab has such a part.
   * @param {string} typed
   */
  findByName(typed) {
    const part = this.tabs.tab.assembly === undefined ? undefined : this.ownBench?.parts.called(typed);
    if (part) this.findPart(part);
    if (part && this.choice) this.go(this.choice);
    return part !== undefined;
  }

  /** The buttons below the picture tick what is marked, which may be one part of a line. */
  offerTicks() {
    const { choice } = this;
    const marked = choice?.marked ?? [];
    for (const tick of TICKS) {
      byId(tick).hidden = !choice?.row.table.ticks.includes(tick);
      byId(tick).ariaPressed = String(marked.length > 0 && this.ownBench?.ticks.count(tick, marked) === marked.length);
    }
  }

  /** @param {Tick} tick */
  tick(tick) {
    const { choice } = this;
    if (choice?.row.table.ticks.includes(tick)) this.ownBench?.ticks.toggle(tick, choice.marked);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const { tabs, viewer } = this;
    const typing = event.target === tabs.filter && event.key !== "Escape";
    if (typing || event.ctrlKey || event.metaKey || event.altKey) return;
    /** @type {Record<string, (() => unknown) | undefined>} */
    const actions = {
      "+": () => viewer.zoom(1.5),
      "=": () => viewer.zoom(1.5),
      "-": () => viewer.zoom(1 / 1.5),
      0: () => viewer.fit(),
      n: () => tabs.step(1),
      p: () => tabs.step(-1),
      ".": () => this.stepPlace(1),
      ",": () => this.stepPlace(-1),
      s: () => this.tick("sourced"),
      x: () => this.tick("placed"),
      "/": () => {
        tabs.filter.focus();
        tabs.filter.select();
      },
      Escape: () => {
        tabs.filter.blur();
        document.querySelectorAll("details").forEach((menu) => (menu.open = false));
        this.clear();
      },
    };
    viewer.switches.choices.forEach(({ views }, index) => (actions[index + 1] = () => viewer.switches.choose(views)));
    const action = actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }
}

/** @param {unknown} reason */
function apologise(reason) {
  byId("chosen").textContent = `This browser cannot draw the board (${reason}). The tables are complete.`;
}

addEventListener("error", (event) => apologise(event.message));
addEventListener("unhandledrejection", (event) => apologise(event.reason));
const page = new Page(JSON.parse(byId("scene").textContent ?? ""));
