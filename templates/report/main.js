/* exported page */
// Joins the tables to the picture, and the keyboard to both.

class Page {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.tables = new Tables(scene.targets, (target, row) => this.go(target, row));
    document.body.classList.add("ready");
    this.painter = new Painter(scene);
    this.viewer = new Viewer(this.painter, scene.box);
    this.switches = new Switches(scene, this.viewer);
    this.viewer.onPick = (at) => this.pick(at);
    byId("zoom-in").onclick = () => this.viewer.zoom(1.5);
    byId("zoom-out").onclick = () => this.viewer.zoom(1 / 1.5);
    byId("fit").onclick = () => this.viewer.fit();
    document.onkeydown = (event) => this.press(event);
  }

  /** @type {(light: Light | null, spot: Box | null, words: string) => void} */
  show(light, spot, words) {
    Object.assign(this.viewer, { light, spot }).update();
    byId("chosen").textContent = words;
  }

  /** @param {string[]} nets */
  conductorsOf(nets) {
    return this.scene.conductors.flatMap((own, index) => (own.some((net) => nets.includes(net)) ? [index] : []));
  }

  /** @type {(target: Target, row: HTMLElement) => Promise<void>} */
  async go(target, row) {
    const conductors = this.conductorsOf(target.nets ?? []);
    const light = conductors.length || target.sheet !== undefined ? { conductors, sheet: target.sheet } : null;
    const headings = row.closest("table")?.querySelectorAll("th");
    const words = [...row.children].flatMap((cell, index) => {
      const [heading, text] = [index > 0 && headings?.[index]?.textContent, cell.textContent?.trim()];
      return !text ? [] : [heading ? `${heading}: ${text}` : text];
    });
    const box = target.box ?? (light && (await this.painter.ask("locate", light)));
    if (this.tables.current !== row) return;
    this.switches.reveal(target);
    if (box) this.viewer.frameBox(box, target.box ? 1.5 : 1.15);
    this.show(light, target.box ?? null, words.join("  ·  "));
  }

  /** @param {XY} at */
  async pick(at) {
    const { look } = this.viewer;
    if (!look || this.scene.conductors.length === 0) return;
    const conductor = await this.painter.ask("pick", { look, at });
    this.tables.mark(null);
    if (conductor < 0) return this.show(null, null, "");
    const nets = this.scene.conductors[conductor];
    const conductors = nets.length ? this.conductorsOf(nets) : [conductor];
    this.show({ conductors }, null, nets.join(" + ") || "Copper on no net");
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const { tables, viewer, switches } = this;
    const typing = event.target === tables.filter && event.key !== "Escape";
    if (typing || event.ctrlKey || event.metaKey || event.altKey) return;
    /** @type {Record<string, (() => unknown) | undefined>} */
    const actions = {
      "+": () => viewer.zoom(1.5),
      "=": () => viewer.zoom(1.5),
      "-": () => viewer.zoom(1 / 1.5),
      0: () => viewer.fit(),
      n: () => tables.step(1),
      p: () => tables.step(-1),
      "/": () => tables.filter.focus(),
      Escape: () => {
        tables.filter.blur();
        tables.mark(null);
        this.show(null, null, "");
      },
    };
    this.scene.views.forEach((view, index) => (actions[index + 1] = () => switches.choose(view)));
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
