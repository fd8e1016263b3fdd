// Which part of the sheet the map shows, and the way between the sheet and the screen.

const MARGIN = 26; // pixels round the whole network
const PAPER = [680, 560]; // pixels that a printed map may take, upright or sideways
const ZOOM_STEP = 1.6;
const MOST_ZOOM_IN = 20000,
  MOST_ZOOM_OUT = 100; // from the view of the whole network

class View {
  /** `moved` is called after each change, at most once for each frame of the screen. */
  constructor(moved) {
    ({x_range: this.x, y_range: this.y} = model("plan"));
    this.box = byId("map");
    let isDue = false;
    const notify = () => {
      if (isDue) return;
      isDue = true;
      requestAnimationFrame(() => {
        isDue = false;
        this.drawnStep = this.step;
        moved();
      });
    };
    for (const range of [this.x, this.y]) {
      range.properties.start.change.connect(notify);
      range.properties.end.change.connect(notify);
    }
    this.showAll();
    new ResizeObserver(() => {
      // With a basemap, Bokeh has by now fitted the ranges to the new size, so `step` is wrong.
      this.isWhole ? this.showAll() : this.show(...this.middle, this.drawnStep);
      notify();
    }).observe(this.box);
    for (const type of ["wheel", "pointerdown"]) {
      byId("plan").addEventListener(type, () => (this.isWhole = false), {
        capture: true,
        passive: true,
      });
    }
    byId("plan").addEventListener("pointerdown", () => this.leaveRoomToDrag(), {capture: true});
    byId("zoom-in").onclick = () => this.show(...this.middle, this.step / ZOOM_STEP);
    byId("zoom-out").onclick = () => this.show(...this.middle, this.step * ZOOM_STEP);
    byId("zoom-all").onclick = () => this.showAll();
  }

  get middle() {
    return [(this.x.start + this.x.end) / 2, (this.y.start + this.y.end) / 2];
  }

  /** The length on the sheet of one pixel. */
  get step() {
    return (this.x.end - this.x.start) / this.width;
  }

  show(x, y, wanted) {
    const [least, most] = [this.wholeStep / MOST_ZOOM_IN, this.wholeStep * MOST_ZOOM_OUT];
    const step = Math.min(Math.max(wanted, least), most);
    [this.width, this.height] = [this.box.clientWidth || 1, this.box.clientHeight || 1];
    const toPaper = Math.min(PAPER[0] / this.width, PAPER[1] / this.height);
    const forPrint = {
      width: `${this.box.offsetWidth}px`,
      height: `${this.box.offsetHeight}px`,
      "to-paper": toPaper,
    };
    for (const name in forPrint) this.box.style.setProperty(`--${name}`, forPrint[name]);
    const span = (middle, pixels) => ({
      start: middle - (step * pixels) / 2,
      end: middle + (step * pixels) / 2,
      min_interval: least * pixels,
      max_interval: most * pixels,
    });
    this.x.setv(span(x, this.width));
    this.y.setv(span(y, this.height));
    this.drawnStep = step;
    this.isWhole = false;
  }

  /** Bokeh drops a drag that rounds a range's length past its limit. */
  leaveRoomToDrag() {
    for (const range of [this.x, this.y]) {
      const length = range.end - range.start;
      range.setv({
        min_interval: Math.min(range.min_interval, length * 0.999),
        max_interval: Math.max(range.max_interval, length * 1.001),
      });
    }
  }

  showAll() {
    const [left, bottom, right, top] = data.map.box;
    const room = (pixels) => Math.max(pixels - 2 * MARGIN, 1);
    const steps = [
      (right - left) / room(this.box.clientWidth),
      (top - bottom) / room(this.box.clientHeight),
    ];
    this.wholeStep = Math.max(...steps) || 1;
    this.show((left + right) / 2, (bottom + top) / 2, this.wholeStep);
    this.isWhole = true;
  }

  toScreen({x, y}) {
    const high = this.y.end - this.y.start;
    return [(x - this.x.start) / this.step, ((this.y.end - y) / high) * this.height];
  }

  toSheet(left, top) {
    const high = this.y.end - this.y.start;
    return [this.x.start + left * this.step, this.y.end - (top / this.height) * high];
  }

  holds(place) {
    const [left, top] = this.toScreen(place);
    return left >= 0 && left <= this.width && top >= 0 && top <= this.height;
  }

  drawScale() {
    if (!data.map.scale) return;
    const {factor, unit, is_rough} = data.map.scale;
    const most = (this.step * factor * this.width) / 5;
    const power = 10 ** Math.floor(Math.log10(most));
    const length = power * [5, 2, 1, 0.5].find((own) => own * power <= most);
    const inKm = unit == "m" && length >= 1000;
    const words = `${figure(inKm ? length / 1000 : length, 1)} ${inKm ? "km" : unit}`;
    byId("scale").textContent = is_rough ? `about ${words}` : words;
    byId("scale").style.width = `${length / factor / this.step}px`;
  }
}
