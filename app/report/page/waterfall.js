// Draws one prediction's way from our figure to theirs, above a table of all the predictions.

const { method, hasReport, causes, quantities: about, columns, rows: values } = JSON.parse(
  document.getElementById("data").textContent,
);
const allRows = values.map((row) => Object.fromEntries(columns.map((name, at) => [name, row[at]])));
// Anything less would be shown as 0.00.
const VISIBLE = 0.005;
const MOST_LISTED = 1000;

const figure = (value) => (value === null ? "–" : value.toFixed(2).replace(/^-(?=0\.00)/, ""));
const change = (value) => (value >= VISIBLE ? "+" : "") + figure(value);
const target = (row) => (hasReport ? row.theirs : row.repeated);
const gap = (row) => (target(row) === null || row.ours === null ? null : target(row) - row.ours);
const moving = (row) => Object.keys(causes).filter((name) => Math.abs(row[name]) >= VISIBLE);
const two = (number) => String(number).padStart(2, "0");

function nameOf({ circuit, year, month, r12, hour_utc, frequency_mhz }) {
  const when = year ? `${year}-${two(month)}` : `month ${month}`;
  const parts = [circuit, when, r12 !== null && `R12 ${r12}`, `${two(hour_utc)} UTC`];
  return [...parts.filter(Boolean), `${frequency_mhz} MHz`].join(", ");
}

/** Each line of the waterfall. A level has no `from`. */
function stepsOf(row) {
  const steps = [{ title: `Ours, by ${method}`, to: row.ours }];
  let level = row.ours;
  for (const name of level === null ? [] : Object.keys(causes)) {
    const from = level;
    level += row[name];
    if (moving(row).includes(name)) steps.push({ title: name, note: causes[name], from, to: level });
  }
  steps.push({ title: "Repeated, by their method", to: row.repeated });
  if (row.unexplained !== null) {
    steps.push({ title: "Unexplained", from: row.repeated, to: row.theirs, kind: "rest" });
  }
  return hasReport ? [...steps, { title: "Theirs", to: row.theirs }] : steps;
}

function waterfall(row) {
  const steps = stepsOf(row);
  const levels = steps.map(({ to }) => to).filter((level) => level !== null);
  const middle = (Math.min(...levels) + Math.max(...levels)) / 2;
  // Rounding in the last digit must not fill the page.
  const span = Math.max(Math.max(...levels) - Math.min(...levels), 0.5);
  const across = (level) => 50 + (92 * (level - middle)) / span;
  function shape(kind, from, to = from) {
    const made = element(`div.${kind}`);
    made.style.left = `${across(Math.min(from, to))}%`;
    if (from !== to) made.style.width = `${Math.abs(across(to) - across(from))}%`;
    return made;
  }
  const lines = steps.map(({ title, note, from, to, kind }) => {
    const isLevel = from === undefined;
    const shapes = isLevel
      ? to !== null && shape("mark", to)
      : [shape("link", from), shape(kind ?? (to > from ? "rise" : "fall"), from, to)];
    return element(
      isLevel ? "tr.level" : "tr",
      element("td", title, note && element("p.note", note)),
      element("td.number", !isLevel && change(to - from)),
      element("td.number", figure(to)),
      element("td.track", shapes),
    );
  });
  const { meaning, unit } = about[row.quantity];
  const headings = ["Change", "Figure"].map((text) => element("th.number", text));
  const drawn = table([element("th", "Cause"), headings, element("th", unit)], lines);
  drawn.classList.add("waterfall");
  const still = Object.keys(causes).length - moving(row).length;
  const how =
    row.ours === null || row.repeated === null
      ? "One side has no figure, so there is no difference to split."
      : "The causes are turned on in this order, each on top of those before it. " +
        `The other ${still} change nothing here.`;
  return [element("h2", meaning), element("h3", nameOf(row)), drawn, element("p.note", how)];
}

function mainCause(row) {
  const [name] = moving(row).sort((one, other) => Math.abs(row[other]) - Math.abs(row[one]));
  return name ? `${name}, ${change(row[name])}` : "–";
}

function predictions(rows, chosen, choose) {
  const numbers = {
    ...(hasReport && { Theirs: (row) => figure(row.theirs) }),
    Repeated: (row) => figure(row.repeated),
    Ours: (row) => figure(row.ours),
    Difference: (row) => change(gap(row)),
    ...(hasReport && { Unexplained: (row) => change(row.unexplained) }),
  };
  const lines = rows.map((row) => {
    const line = element(
      row === chosen ? "tr.choosable.chosen" : "tr.choosable",
      element("td", nameOf(row)),
      Object.values(numbers).map((text) => element("td.number", text(row))),
      element("td", mainCause(row)),
    );
    return Object.assign(line, { onclick: () => choose(row) });
  });
  const titles = Object.keys(numbers).map((text) => element("th.number", text));
  return table([element("th", "Prediction"), titles, element("th", "Largest cause")], lines);
}

function picker(label, name, texts, place, onchange) {
  const select = element("select", texts.map((text) => element("option", text))); // prettier-ignore
  Object.assign(select, { name, selectedIndex: place });
  select.onchange = () => {
    onchange(select.selectedIndex);
    document.querySelector(`select[name=${name}]`).focus();
  };
  return element("label", element("span", label), select);
}

/** It starts at the largest difference, and keeps to a prediction when the quantity changes. */
function draw(quantity, wanted) {
  const own = allRows.filter((row) => row.quantity === quantity);
  const largest = own.toSorted((one, other) => Math.abs(gap(other)) - Math.abs(gap(one)));
  const chosen = own.find((row) => nameOf(row) === wanted) ?? largest[0];
  const kept = new Set([chosen, ...largest.slice(0, MOST_LISTED)]);
  const rows = own.filter((row) => kept.has(row));
  const names = Object.keys(about);
  const choose = (row) => draw(quantity, nameOf(row));
  const some = rows.length < own.length ? `These ${rows.length} of ${own.length} differ most. ` : "";
  fill(
    document.querySelector("main"),
    element(
      "div.pickers",
      picker("Quantity", "quantity", names, names.indexOf(quantity), (at) =>
        draw(names[at], nameOf(chosen)),
      ),
      picker("Prediction", "prediction", rows.map(nameOf), rows.indexOf(chosen), (at) =>
        choose(rows[at]),
      ),
    ),
    waterfall(chosen),
    element("h2", "Each prediction"),
    element("p.note.screen-only", `${some}Choose a line to draw it above.`),
    predictions(rows, chosen, (row) => (choose(row), scrollTo(0, 0))),
  ).ariaBusy = false;
}

draw(Object.keys(about)[0]);
