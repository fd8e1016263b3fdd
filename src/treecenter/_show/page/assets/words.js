// What all the parts share: the page's data, and numbers in words.

const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);

/** One of Bokeh's models, once its plot is embedded. */
function model(name) {
  return Bokeh.documents.map((own) => own.get_model_by_name(name)).find(Boolean);
}

function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), {className, textContent: text});
}

/** So many significant digits, or all of a longer whole part. */
function figure(value, digits) {
  if (value >= 10 ** (digits - 1) && value < 1e15) {
    return value.toLocaleString("en", {maximumFractionDigits: 0});
  }
  const notation = value >= 1e15 || (value > 0 && value < 1e-9) ? "scientific" : "standard";
  return value.toLocaleString("en", {maximumSignificantDigits: digits, notation}).replace("E", "e");
}

/** As `Wording.trip`: in the largest of the units that it reaches. */
function trip(length) {
  const units = data.map.words.units;
  const [size, unit] = units.findLast(([own]) => length >= own) ?? units[0];
  const number = figure(length / size, 3);
  return `${number} ${number == "1" ? unit.replace(/(?<=second|minute|hour|edge)s$/, "") : unit}`.trim();
}
