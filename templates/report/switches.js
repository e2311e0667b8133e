/* exported Switches */
// The buttons for views, and the switches for layers and overlays.

class Switches {
  /**
   * The names of the layers that are on, for each group of views.
   * @type {Map<string, Set<string>>}
   */
  groups = new Map();

  /**
   * @param {Scene} scene
   * @param {Viewer} viewer
   */
  constructor(scene, viewer) {
    this.scene = scene;
    this.viewer = viewer;
    this.view = scene.views[0];
    this.buttons = scene.views.map((view, index) =>
      make("button", { title: `${view.name} (${index + 1})`, onclick: () => this.choose(view) }, view.name),
    );
    byId("views").append(...this.buttons);
    /** @type {HTMLDetailsElement} */ (byId("layers")).open = byId("viewer").clientWidth > 600;
    this.choose(this.view);
  }

  /** The layers that the view can show. */
  get offered() {
    const { face } = this.view;
    /** @param {Layer} layer */
    const onFace = ({ side, role }) => role === "drill" || (side === face?.side && role !== "other");
    return this.scene.layers.filter((layer) => !face || onFace(layer));
  }

  get on() {
    const { face, group } = this.view;
    const atFirst = this.scene.layers.filter((layer) => (face ? layer.role !== "paste" : layer.on));
    const on = this.groups.get(group) ?? new Set(atFirst.map((layer) => layer.name));
    this.groups.set(group, on);
    return on;
  }

  /** @param {View} view */
  choose(view) {
    this.view = view;
    this.buttons.forEach((button, index) => (button.ariaPressed = String(this.scene.views[index] === view)));
    this.list();
    this.apply();
    if (this.viewer.fitted) this.viewer.fit();
  }

  /**
   * Changes view and switches as little as is needed to show a target.
   * @param {Target} target
   */
  reveal({ layer: name, side }) {
    const { views, layers } = this.scene;
    const layer = layers.find((known) => known.name === name);
    if (layer) {
      if (this.view.face) this.view = views.find((view) => !view.face) ?? this.view;
      this.solo(layer);
    } else if (side && this.view.face) {
      this.view = views.find((view) => view.face?.side === side) ?? this.view;
    }
    this.choose(this.view);
  }

  /**
   * Leaves one layer on, with the holes and the outline.
   * @param {Layer} layer
   */
  solo(layer) {
    const { on } = this;
    for (const { name, role } of this.offered) if (role !== "drill" && role !== "outline") on.delete(name);
    on.add(layer.name);
  }

  list() {
    const { on } = this;
    const layers = this.offered.map((layer) => {
      const set = (/** @type {boolean} */ checked) => (checked ? on.add(layer.name) : on.delete(layer.name));
      const item = this.item(layer.name, layer.color, on.has(layer.name), set);
      const onclick = () => {
        this.solo(layer);
        this.offered.forEach(
          ({ name }, index) => (byId("switches").querySelectorAll("input")[index].checked = on.has(name)),
        );
        this.apply();
      };
      item.append(make("button", { onclick, ariaLabel: `Show only ${layer.name}` }, "only"));
      return item;
    });
    const overlays = this.scene.overlays.map((overlay) =>
      this.item(overlay.name, TONES.plain, overlay.on, (checked) => (overlay.on = checked)),
    );
    byId("switches").replaceChildren(...layers, ...overlays);
  }

  /** @type {(name: string, color: string, checked: boolean, set: (checked: boolean) => unknown) => HTMLElement} */
  item(name, color, checked, set) {
    const input = Object.assign(document.createElement("input"), { type: "checkbox", checked });
    input.style.accentColor = color;
    input.onchange = () => {
      set(input.checked);
      this.apply();
    };
    return make("li", {}, make("label", {}, input, name));
  }

  apply() {
    const { view, viewer, on } = this;
    /** @param {Mark} mark */
    const shows = ({ side, layer }) => {
      const known = this.scene.layers.find(({ name }) => name === layer);
      if (!view.face) return !known || on.has(known.name);
      return (side ?? known?.side ?? view.face.side) === view.face.side;
    };
    viewer.look = { view, layers: this.offered.filter((layer) => on.has(layer.name)) };
    viewer.marks = this.scene.overlays.flatMap((overlay) => (overlay.on ? overlay.marks.filter(shows) : []));
    viewer.camera.mirrored = view.face?.side === "bottom";
    viewer.update();
  }
}
