// Start the page, and join its parts: the slider, the tables and the map.

const LONGEST_TAP = 6; // pixels that a pointer may move, and still not drag
const NO_TILES = "OpenStreetMap may refuse its tiles until this page is on a web server.";

let view, layers, pins, tips;
let kept = null,
  picked = null; // the site that was clicked, and the one that is picked out now

function pick(site) {
  if (site == picked) return;
  picked = site;
  for (const row of document.querySelectorAll("tr[data-site]")) {
    row.classList.toggle("picked", site != null && row.dataset.site == site);
  }
  layers?.pick(site);
  pins?.place(view, site);
}

function keep(site) {
  kept = site == kept ? null : site;
  pick(kept);
}

function showStep(step) {
  const parts = data.steps[step];
  for (const id of ["headline", "tables", "customers"]) {
    if (id in parts && byId(id)) byId(id).innerHTML = parts[id];
  }
  kept = picked = null;
  if (data.chart && data.steps.length > 1) {
    const {x, y} = model("points").data;
    model("here").data = {x: [x[step]], y: [y[step]]};
  }
  if (!view) return;
  layers.picked = null;
  layers.showStep(step, view);
  layers.pick(null);
  pins.showStep(parts.pins);
  pins.place(view, null);
}

function sortBy(heading) {
  const body = heading.closest("table").tBodies[0],
    isNumber = heading.matches(".number");
  const order = heading.getAttribute("aria-sort");
  const isRising = order ? order == "descending" : !isNumber;
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", isRising ? "ascending" : "descending");
  const value = (row) => row.cells[heading.cellIndex].dataset.value;
  const number = (row) => Math.min(Number(value(row).replace("inf", "Infinity")), Number.MAX_VALUE);
  const compare = (a, b) =>
    isNumber ? number(a) - number(b) : value(a).localeCompare(value(b), "en", {numeric: true});
  body.append(...[...body.rows].sort((a, b) => (isRising ? compare(a, b) : compare(b, a))));
}

function followTables() {
  const siteOf = ({target}) => {
    const row = target.closest("tr[data-site]");
    return row && Number(row.dataset.site);
  };
  const choose = (event) => {
    const site = siteOf(event);
    if (site == null) return;
    keep(site);
    if (kept == null || !view) return;
    byId("tip").hidden = true;
    const place = data.map.places[site];
    if (!view.holds(place)) view.show(place.x, place.y, view.step);
    byId("map").scrollIntoView({block: "nearest", behavior: "smooth"});
  };
  document.addEventListener("click", (event) => {
    const heading = event.target.closest(".sortable th");
    heading ? sortBy(heading) : choose(event);
  });
  document.addEventListener("keydown", (event) => event.key == "Enter" && choose(event));
  // Not "pointerover", which also fires as the window scrolls to the map under a still mouse.
  document.addEventListener("pointermove", (event) => {
    if (event.pointerType == "mouse") pick(siteOf(event) ?? kept);
  });
}

function followPointer() {
  const plan = byId("plan");
  let pressed = null;
  const pointOf = (event) => {
    const {left, top} = plan.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  const on = (type, handler) => plan.addEventListener(type, handler, {capture: true});
  on("pointermove", (event) => event.buttons || tips.show(...pointOf(event)));
  on("pointerdown", (event) => (pressed = pointOf(event)));
  on("pointerup", (event) => {
    const [left, top] = pointOf(event);
    if (!pressed || Math.hypot(left - pressed[0], top - pressed[1]) > LONGEST_TAP) return;
    keep(tips.siteAt(left, top));
    tips.show(left, top);
  });
  plan.addEventListener("pointerleave", (event) => {
    if (event.pointerType == "mouse") byId("tip").hidden = true;
  });
}

function followView() {
  byId("tip").hidden = true;
  view.drawScale();
  layers.sizeDots(view);
  pins.place(view, picked);
}

followTables();
if (data.chart) await Bokeh.embed.embed_item(data.chart, "chart");
if (data.map) {
  if (data.map.needsReferrer && location.protocol == "file:") {
    byId("legend").append(element("li", "caveat", NO_TILES));
  }
  await Bokeh.embed.embed_item(data.map.item, "plan");
  [view, layers, pins] = [new View(followView), new Layers(), new Pins()];
  tips = new Tips(view, layers, pins);
  followPointer();
}
showStep(data.start);
byId("slider")?.addEventListener("input", ({target}) => showStep(target.valueAsNumber));
requestAnimationFrame(() => requestAnimationFrame(() => (document.body.dataset.ready = "")));
