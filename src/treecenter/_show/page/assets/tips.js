// What is under the pointer, in words: a site before a customer, and a customer before a street.

const NEAR = {new: 14, other: 8, customer: 7, street: 9}; // pixels

class Tips {
  constructor(view, layers, pins) {
    Object.assign(this, {view, layers, pins});
  }

  /** The site at a point of the map, or null. */
  siteAt(left, top) {
    const from = ([x, y]) => Math.hypot(x - left, y - top);
    const nearest = (sites, away, most) => {
      const gaps = sites.map(away),
        least = gaps.reduce((a, b) => Math.min(a, b), most);
      return sites[gaps.indexOf(least)];
    };
    const away = (site) => from(this.view.toScreen(data.map.places[site]));
    const others = Object.keys(data.map.places).filter(
      (site) => data.map.places[site].kind != "new",
    );
    const site =
      nearest(this.pins.pins, (pin) => (pin.at ? from(pin.at) : Infinity), NEAR.new)?.site ??
      nearest([...this.pins.numbers.keys()], away, NEAR.new) ??
      nearest(others, away, NEAR.other);
    return site == null ? null : Number(site);
  }

  show(left, top) {
    const site = this.siteAt(left, top),
      tip = byId("tip");
    const lines =
      site == null ? (this.ofCustomer(left, top) ?? this.ofLine(left, top)) : this.ofSite(site);
    tip.hidden = !lines;
    if (!lines) return;
    tip.replaceChildren(...lines.filter(Boolean).map((line) => element("div", "", line)));
    const x = Math.max(Math.min(left + 14, this.view.width - tip.offsetWidth - 4), 4);
    const isLow = top + 18 + tip.offsetHeight > this.view.height;
    tip.style.transform = `translate(${x}px, ${isLow ? top - 18 - tip.offsetHeight : top + 18}px)`;
  }

  nameOf(site) {
    const number = this.pins.numbers.get(site),
      {title} = data.map.places[site];
    return number ? `site ${number}, ${title}` : title;
  }

  /** It repeats the site's row of the table. */
  ofSite(site) {
    const {title, details, kind} = data.map.places[site],
      number = this.pins.numbers.get(site);
    const row = document.querySelector(`#tables tr[data-site="${site}"]`);
    const cells = row
      ? [...row.cells].slice(number ? 2 : 1).filter((cell) => cell.textContent)
      : [];
    const heading = (cell) => row.closest("table").rows[0].cells[cell.cellIndex].textContent;
    const name = row?.querySelector("b").textContent ?? title;
    return [
      number ? `${number}. ${name}` : name,
      details,
      number ? "" : kind == "existing" ? "An existing site" : "A candidate that is not chosen",
      ...cells.map((cell) => `${heading(cell)}: ${cell.textContent}`),
    ];
  }

  ofCustomer(left, top) {
    const [x, y] = this.view.toSheet(left, top),
      dots = this.layers.dots.data,
      step = this.view.step;
    let found = -1,
      least = Infinity;
    for (let i = 0; i < dots.x.length; i++) {
      const away = Math.hypot(dots.x[i] - x, dots.y[i] - y) / step;
      const rank = away + (dots.demand[i] > 0 ? 0 : NEAR.customer);
      if (away <= Math.max(NEAR.customer, dots.size[i] / 2) && rank < least)
        [found, least] = [i, rank];
    }
    if (found < 0) return null;
    const street = data.map.streets[dots.street[found]],
      label = dots.label[found];
    const demand = dots.demand[found],
      noun = data.map.words.demand;
    const amount = `${figure(demand, noun == "people" ? 2 : 4)} ${noun}`;
    return [
      street ? `Near ${street}` : label,
      data.map.isWeighted && demand > 0 ? amount : "",
      ...this.ofVertex(dots.vertex[found]),
      street ? `id ${label}` : "",
    ];
  }

  ofLine(left, top) {
    if (!data.map.streets.length) return null;
    const [x, y] = this.view.toSheet(left, top),
      {x0, y0, x1, y1, street, owner} = this.layers.lines.data;
    let found = -1,
      least = NEAR.street * this.view.step;
    for (let i = 0; i < x0.length; i++) {
      const across = x1[i] - x0[i],
        up = y1[i] - y0[i];
      const along = ((x - x0[i]) * across + (y - y0[i]) * up) / (across ** 2 + up ** 2 || 1);
      const share = Math.min(Math.max(along, 0), 1);
      const away = Math.sqrt((x0[i] + share * across - x) ** 2 + (y0[i] + share * up - y) ** 2);
      if (away < least) [found, least] = [i, away];
    }
    if (found < 0) return null;
    return [data.map.streets[street[found]] || "An unnamed way", ...this.ofVertex(owner[found])];
  }

  ofVertex(vertex) {
    const {to, goal, classes} = data.map.words,
      at = (name) => this.layers.at(name, vertex);
    const status = classes[at("colour")]?.replace(/^./, (letter) => letter.toUpperCase());
    if (at("trip") == Infinity) return [status ?? "Out of reach"];
    if (!to) return [`${goal}: ${trip(at("trip"))}`];
    const today = this.layers.today?.data.trip[vertex];
    return [
      `${trip(at("trip"))} ${to} ${at("site") < 0 ? goal : this.nameOf(at("site"))}`,
      today < Infinity && trip(today) != trip(at("trip")) ? `Today: ${trip(today)}` : "",
      at("detour") > 0 ? `${trip(at("detour"))} farther than the nearest site` : "",
      status,
    ];
  }
}
