/* exported Parts */
// The parts of one assembly, in every copy of a panel, and how to find them.

/** @type {(position: Position) => (point: XY) => XY} */
function placing([[dx, dy], degrees, mirrored]) {
  const [sin, cos] = [Math.sin, Math.cos].map((of) => of((degrees * Math.PI) / 180));
  const flip = mirrored ? -1 : 1;
  return ([x, y]) => [dx + flip * x * cos - y * sin, dy + flip * x * sin + y * cos];
}

/** @type {(corners: XY[], point: XY) => boolean} */
function encloses(corners, [x, y]) {
  const turns = corners.map(([ax, ay], index) => {
    const [bx, by] = corners[(index + 1) % corners.length];
    return Math.sign((bx - ax) * (y - ay) - (by - ay) * (x - ax));
  });
  return !(turns.includes(1) && turns.includes(-1));
}

class Parts {
  /** @type {Placed[]} */
  all = [];
  /**
   * With and without the prefix of the copy.
   * @type {Map<string, Placed[]>}
   */
  byName = new Map();

  /** @param {Assembly} assembly */
  constructor(assembly) {
    this.assembly = assembly;
    /** @type {Placed[][]} */
    this.byLine = assembly.lines.map(() => []);
    for (const copy of assembly.copies) {
      for (const part of assembly.designs[copy.design]) this.add(part, copy);
    }
  }

  /** @type {(part: DesignPart, copy: Assembly["copies"][number]) => void} */
  add({ reference, line, fitted, dot, ...part }, copy) {
    const [inBoard, inPanel] = [placing(part.at), placing(copy.at)];
    const shape = part.shape === null ? null : this.assembly.shapes[part.shape];
    const [left, bottom, right, top] = shape?.body ?? [0, 0, 0, 0];
    /** @param {XY} point */
    const place = (point) => inPanel(inBoard(point));
    const corners = [place([left, bottom]), place([right, bottom]), place([right, top]), place([left, top])];
    const side = (part.side === "top") === copy.at[2] ? "bottom" : "top";
    const name = reference && copy.prefix + reference;
    /** @type {Placed} */
    const placed = { name, reference, line, fitted, side, shape, place, corners, anchor: place([0, 0]) };
    if (dot) placed.dot = { ...dot, at: inPanel(dot.at) };
    this.all.push(placed);
    this.byLine[line].push(placed);
    for (const key of new Set([name, reference])) {
      if (!this.byName.has(key)) this.byName.set(key, []);
      this.byName.get(key)?.push(placed);
    }
  }

  /**
   * Those that a target marks.
   * @type {(target: Target, near?: XY) => Placed[]}
   */
  of({ line, references = [], near: own }, near = own) {
    if (line !== undefined) return this.byLine[line];
    return references.flatMap((reference) => {
      const named = this.byName.get(reference) ?? [];
      if (!near || named.length < 2) return named;
      return named.reduce((one, other) => (distance(other.anchor, near) < distance(one.anchor, near) ? other : one));
    });
  }

  /**
   * In any letter case.
   * @param {string} typed
   */
  called(typed) {
    const name = this.byName.has(typed)
      ? typed
      : [...this.byName.keys()].find((own) => own.toLowerCase() === typed.toLowerCase());
    return name ? this.byName.get(name)?.[0] : undefined;
  }

  /**
   * Of the parts under a point the smallest, which may stand under a shield or a module; else the nearest within reach.
   * @type {(parts: Placed[], point: XY, reach: number) => Placed | undefined}
   */
  static at(parts, point, reach) {
    /** @param {Placed} part */
    const size = ({ corners }) => distance(corners[0], corners[2]);
    const under = parts.filter((part) => encloses(part.corners, point)).sort((a, b) => size(a) - size(b));
    /** @param {Placed} part */
    const away = (part) => distance(middle(around(part.corners)), point);
    return under[0] ?? parts.filter((part) => away(part) < reach).sort((a, b) => away(a) - away(b))[0];
  }
}
