/* exported Switches */
// The buttons for views, and the switches for layers and overlays.

/** @param {Layer} layer */
const isArtwork = ({ role }) => role !== "drill" && role !== "outline";

class Switches {
  /**
   * The names of the overlays that are on.
   * @type {Set<string>}
   */
  marked = new Set();

  /**
   * @param {Scene} scene
   * @param {() => void} changed
   */
  constructor(scene, changed) {
    this.scene = scene;
    this.changed = changed;
    this.faces = scene.views.filter((view) => view.face);
    this.choices = scene.views.map((view) => ({ name: view.name, views: [view] }));
    if (this.faces.length > 1) this.choices.push({ name: "Both", views: this.faces });
    this.buttons = this.choices.map(({ name, views }, index) =>
      make("button", { title: `${name} (${index + 1})`, onclick: () => this.choose(views) }, name),
    );
    byId("views").append(...this.buttons);
    this.setting = this.usual();
    /** What the user last set by hand. A row that names no side or layer goes back to it. */
    this.own = this.setting;
  }

  /** @returns {Setting} */
  usual() {
    /** @param {(layer: Layer) => boolean} isOn */
    const names = (isOn) => this.scene.layers.filter(isOn).map((layer) => layer.name);
    const [printed, plotted] = [names((layer) => layer.role !== "paste"), names((layer) => layer.on)];
    return { views: [this.scene.views[0]], printed, plotted, front: "", below: false };
  }

  get overlays() {
    return this.scene.overlays.filter((overlay) => this.marked.has(overlay.name));
  }

  /** @param {string | undefined} name */
  layer(name) {
    return this.scene.layers.find((layer) => layer.name === name);
  }

  /**
   * The layers that these views can show.
   * @param {View[]} views
   */
  offered(views) {
    /** @type {(layer: Layer, view: View) => boolean} */
    const has = ({ side, role }, { face }) => !face || role === "drill" || (side === face.side && role !== "other");
    return this.scene.layers.filter((layer) => views.some((view) => has(layer, view)));
  }

  /** @param {View[]} views */
  choose(views) {
    this.set({ views });
    this.list();
  }

  /** @param {Partial<Setting>} changes */
  set(changes) {
    this.own = this.setting = { ...this.setting, ...changes };
    this.changed();
  }

  /**
   * The setting that shows these layers or, without any, these sides as they will look.
   * @type {(names: string[], sides: Side[]) => Setting}
   */
  settingFor(names, sides) {
    const [usual, known] = [this.usual(), names.flatMap((name) => this.layer(name) ?? [])];
    const faces = this.faces.filter(({ face }) => face && sides.includes(face.side));
    if (known.length === 0) return faces.length > 0 ? { ...this.own, views: faces, printed: usual.printed } : this.own;
    const view = [...this.own.views, ...this.scene.views].filter(({ face }) => !face)[0];
    const frame = this.scene.layers.filter((layer) => !isArtwork(layer));
    // An outline alone would not show what it cuts.
    const plotted = known.some(isArtwork) ? [...known, ...frame].map(({ name }) => name) : usual.plotted;
    const below = (sides[0] ?? known[0].side) === "bottom";
    return { ...this.own, views: [view], plotted, front: known[0].name, below };
  }

  /** @type {(names: string[], sides: Side[]) => void} */
  reveal(names, sides) {
    this.setting = this.settingFor(names, sides);
    this.list();
  }

  /**
   * What a setting of one view draws, and which marks belong on that.
   * @param {Setting} setting
   */
  sight({ views: [view], printed, plotted, front, below }) {
    const { face } = view;
    const on = this.offered([view]).filter(({ name }) => (face ? printed : plotted).includes(name));
    const artwork = on.filter(isArtwork);
    if (below && !face) artwork.reverse();
    if (!face) artwork.sort((a, b) => Number(b.name === front) - Number(a.name === front));
    const from = face?.side ?? (below ? "bottom" : "top");
    /** @param {{ side?: Side, layer?: string }} mark */
    const shows = ({ side, layer: name }) => {
      const layer = this.layer(name);
      if (face) return (side ?? layer?.side ?? from) === from;
      if (layer) return on.includes(layer);
      return (side ?? from) === from || artwork.some((own) => own.role === "copper" && own.side === side);
    };
    const names = artwork.map(({ name }) => name).join(", ");
    const caption = face ? view.name : `${view.name}, from the ${from}: ${names}`;
    const look = { view, layers: [...on.filter((layer) => !isArtwork(layer)), ...artwork] };
    return { look, caption, mirrored: from === "bottom", shows };
  }

  list() {
    const { views, below } = this.setting;
    this.choices.forEach((choice, index) => {
      const isIt = choice.views.length === views.length && choice.views[0] === views[0];
      this.buttons[index].ariaPressed = String(isIt);
    });
    const group = views[0].face ? "printed" : "plotted";
    const items = this.offered(views).map((layer) => this.layerItem(layer, group));
    if (group === "plotted")
      items.unshift(this.item("from the bottom", TONES.plain, below, (below) => this.set({ below })));
    for (const { name } of this.scene.overlays) {
      const set = (/** @type {boolean} */ checked) => {
        if (checked) this.marked.add(name);
        else this.marked.delete(name);
        this.changed();
      };
      items.push(this.item(name, TONES.plain, this.marked.has(name), set));
    }
    byId("switches").replaceChildren(...items);
  }

  /** @type {(layer: Layer, group: "printed" | "plotted") => HTMLElement} */
  layerItem({ name, color }, group) {
    /** @type {(keeps: (name: string) => boolean, added: string[]) => void} */
    const edit = (keeps, added) => this.set({ [group]: [...this.setting[group].filter(keeps), ...added] });
    const isOn = this.setting[group].includes(name);
    const item = this.item(name, color, isOn, (checked) => edit((own) => own !== name, checked ? [name] : []));
    const ariaLabel = `Show only ${name}`;
    const onclick = () => {
      const others = this.offered(this.setting.views).filter(isArtwork);
      const index = [...byId("switches").children].indexOf(item);
      edit((own) => !others.some((other) => other.name === own), [name]);
      this.list();
      byId("switches").children[index].querySelector("button")?.focus();
    };
    item.append(make("button", { onclick, ariaLabel }, "only"));
    return item;
  }

  /** @type {(name: string, color: string, checked: boolean, set: (checked: boolean) => unknown) => HTMLElement} */
  item(name, color, checked, set) {
    const input = make("input", { type: "checkbox", checked, onchange: () => set(input.checked) });
    input.style.accentColor = color;
    return make("li", {}, make("label", {}, input, name));
  }
}
