// The lines and the dots of the map: their colours at each step, their size, and a picked area.

const INKED_SHARE = 0.075; // of the network's box, which the dots may fill
const LARGEST_DOT = 22,
  PLAIN_DOT = 7,
  LEAST_TELLING_DOT = 4.5; // pixels
const MOST_TELLING_DOTS = 3000; // More of those, if enlarged, would run together.
const FADED = 0.25;

class Layers {
  constructor() {
    [this.lines, this.dots, this.steps, this.today] = ["lines", "dots", "steps", "today"].map(
      model,
    );
    this.growth = null;
  }

  /** A column's value at this step. */
  at(name, vertex) {
    return this.steps.data[name]?.[this.step * data.map.size + vertex];
  }

  showStep(step, view) {
    this.step = step;
    const colours = (vertices) => Uint8Array.from(vertices, (v) => this.at("colour", v));
    const lines = {...this.lines.data, colour: colours(this.lines.data.owner)};
    if (data.map.isMatrix) {
      // Its lines lead to the sites of this step.
      const ends = (axis) =>
        Float64Array.from(lines.owner, (v, i) =>
          this.isServed(v) ? data.map.places[this.at("site", v)][axis] : lines[`${axis}0`][i],
        );
      [lines.x1, lines.y1] = [ends("x"), ends("y")];
    }
    this.lines.data = lines;
    this.dots.data = {...this.dots.data, colour: colours(this.dots.data.vertex)};
    this.growth = null;
    this.sizeDots(view);
    model("marks").data = data.map.drawn[step].marks;
    model("trips").data = data.map.drawn[step].trips;
  }

  isServed(vertex) {
    return this.at("site", vertex) >= 0 && this.at("colour", vertex) != data.map.classes.missed;
  }

  /** Dots grow more slowly than the map. The newly covered and those left out stay visible. */
  sizeDots(view) {
    const [left, bottom, right, top] = data.map.box,
      {demand, colour} = this.dots.data;
    const long = Math.max(right - left, top - bottom),
      short = Math.min(right - left, top - bottom);
    const area = (long * Math.max(short, long / 4)) / view.wholeStep / view.step || 1e5;
    const growth = Math.round(4 * Math.log2(area));
    if (growth == this.growth || !data.map.hasDots) return;
    this.growth = growth;

    const {today, gained, missed} = data.map.classes;
    const isTelling = (i) => colour[i] == missed || (colour[i] == gained && this.today);
    let total = 0,
      most = 0,
      telling = 0;
    demand.forEach((own, i) => {
      total += own;
      most = Math.max(most, own);
      telling += own > 0 && isTelling(i) ? 1 : 0;
    });
    const largest = data.map.isWeighted ? LARGEST_DOT : PLAIN_DOT;
    const each = Math.min((INKED_SHARE * area) / total, largest ** 2 / most);
    const least = LEAST_TELLING_DOT * Math.min(Math.sqrt(area / 2.5e5), 1);
    const size = Float32Array.from(demand, (own, i) => {
      const plain = Math.sqrt(each * own) * (colour[i] == today ? 0.8 : 1);
      return own > 0 && isTelling(i) && telling <= MOST_TELLING_DOTS
        ? Math.max(plain, least)
        : plain;
    });
    this.dots.data = {...this.dots.data, size};
    this.pick(this.picked ?? null);
  }

  /** Show the area of one site, and let the others fade; or with null, show all alike. */
  pick(site) {
    this.picked = site;
    const within = (source, vertices) => {
      const own = [];
      if (site != null) {
        source.data[vertices].forEach((v, i) => {
          if (this.at("site", v) == site && this.isServed(v)) own.push(i);
        });
      }
      const columns = Object.entries(source.data);
      return Object.fromEntries(columns.map(([name, all]) => [name, own.map((i) => all[i])]));
    };
    const lines = within(this.lines, "owner"),
      dots = within(this.dots, "vertex");
    model("picked lines").data = lines;
    model("picked dots").data = dots;
    const alpha = lines.owner.length + dots.vertex.length ? FADED : 1;
    model("lines layer").glyph.line_alpha = alpha;
    model("dots layer").glyph.fill_alpha = alpha;
  }
}
