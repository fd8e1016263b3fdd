// The numbered pins of the new sites, and their names. None covers another.

const MOST_PINS = 400,
  MOST_NAMED = 30,
  MOST_MOVED = 80;
const LEAST_WIDTH_FOR_NAMES = 520; // pixels
// Where a pin may stand: on its site, or else on one of two rings round it.
const SHIFTS = [
  [0, 0],
  ...[24, 44].flatMap((radius) =>
    [6, 0, 4, 2, 7, 5, 1, 3].map((turn) => [
      radius * Math.cos((turn * Math.PI) / 4),
      radius * Math.sin((turn * Math.PI) / 4),
    ]),
  ),
];

class Pins {
  showStep(sites) {
    const layer = byId("pins");
    this.ring = element("span", "ring");
    this.numbers = new Map(sites.map((site, i) => [site, i + 1]));
    this.pins = sites.map((site, i) => ({site, spot: element("span", "spot")}));
    for (const pin of this.pins.slice(0, MOST_PINS)) {
      pin.badge = element("span", "badge", this.numbers.get(pin.site));
      pin.stalk = element("span", "stalk");
      const row = document.querySelector(`#tables tr[data-site="${pin.site}"] b`);
      if (sites.length <= MOST_NAMED) pin.name = element("span", "name", row.textContent);
    }
    const parts = (pin) => [pin.stalk, pin.spot, pin.badge, pin.name].filter(Boolean);
    layer.replaceChildren(this.ring, ...this.pins.flatMap(parts));
    for (const part of layer.children) part.size = [part.offsetWidth, part.offsetHeight];
  }

  /** The picked site has the first choice of a place, and then those that add most. */
  place(view, picked) {
    const frame = byId("map").getBoundingClientRect();
    const taken = ["controls", "scale", "credit"].map((id) => {
      const box = byId(id).getBoundingClientRect();
      return [box.left - frame.left, box.top - frame.top, box.width, box.height];
    });
    const put = (part, x, y) => {
      part.style.transform = `translate(${x - part.size[0] / 2}px, ${y - part.size[1] / 2}px)`;
    };
    const take = (part, spots) => {
      const [wide, high] = part.size;
      const free = spots.find(([x, y]) => {
        const left = x - wide / 2,
          top = y - high / 2;
        const isInside =
          left >= 0 && top >= 0 && left + wide <= view.width && top + high <= view.height;
        return (
          isInside &&
          taken.every(
            ([a, b, w, h]) => left > a + w || a > left + wide || top > b + h || b > top + high,
          )
        );
      });
      part.hidden = !free;
      if (free) {
        taken.push([free[0] - wide / 2, free[1] - high / 2, wide, high]);
        put(part, ...free);
      }
      return free;
    };

    const shifts = this.pins.length <= MOST_MOVED ? SHIFTS : SHIFTS.slice(0, 1);
    const inTurn = this.pins.toSorted((a, b) => (b.site == picked) - (a.site == picked));
    for (const pin of inTurn) {
      const place = data.map.places[pin.site],
        [x, y] = view.toScreen(place);
      put(pin.spot, x, y);
      if (!pin.badge) continue;
      pin.badge.classList.toggle("picked", pin.site == picked);
      pin.at = take(pin.badge, view.holds(place) ? shifts.map(([a, b]) => [x + a, y + b]) : []);
      const [across, down] = pin.at ? [pin.at[0] - x, pin.at[1] - y] : [0, 0];
      pin.stalk.style.width = `${Math.hypot(across, down)}px`;
      pin.stalk.style.transform = `translate(${x}px, ${y - 1}px) rotate(${Math.atan2(down, across)}rad)`;
    }
    for (const {name, badge, at} of inTurn.filter((pin) => pin.name)) {
      const [across, down] = [0, 1].map((i) => (name.size[i] + badge.size[i]) / 2 + 2);
      const beside = [
        [across, 0],
        [-across, 0],
        [0, -down],
        [0, down],
      ];
      const isWanted = at && (view.width >= LEAST_WIDTH_FOR_NAMES || this.pins.length <= 2);
      take(name, isWanted ? beside.map(([a, b]) => [at[0] + a, at[1] + b]) : []);
    }
    this.ring.hidden = picked == null || this.pins.some((pin) => pin.site == picked && pin.at);
    if (!this.ring.hidden) put(this.ring, ...view.toScreen(data.map.places[picked]));
  }
}
