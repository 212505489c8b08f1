// Builds the page's elements. Strings only ever become text nodes, so users' names stay text.

// As in report.css, which cuts a long table short on paper.
const ROWS_PRINTED = 50;
const ROWS_WITHOUT_SCROLLING = 16;
// Anything longer is prose or a formula, and may wrap.
const LONGEST_NAME = 14;
const LONGEST_CITATION = 26;

/** `kind` is a tag, and any classes after dots. Children that are false or null are left out. */
function element(kind, ...children) {
  const [tag, ...classes] = kind.split(".");
  const made = document.createElement(tag);
  made.classList.add(...classes);
  return fill(made, ...children);
}

function fill(parent, ...children) {
  parent.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return parent;
}

function addSection(id, title, ...children) {
  const link = Object.assign(element("a", title), { href: `#${id}` });
  document.querySelector("nav").append(link);
  const section = Object.assign(element("section", element("h2", title), children), { id });
  document.querySelector("main").append(section);
}

function table(headings, rows) {
  const head = headings && element("thead", element("tr", headings));
  return element("div.scrolling", element("table", head, element("tbody", rows)));
}

/** A table with a line for each row. `headings` maps columns to their titles, less the unit. */
function listing(headings, rows, choose) {
  const names = Object.keys(headings);
  const numeric = names.filter((name) => rows.some((row) => typeof row[name] === "number"));
  const style = (name) => (numeric.includes(name) ? ".number" : "");
  const titles = names.map((name) => {
    const { unit, meaning = "" } = report.glossary[name] ?? {};
    const title = element(`th${style(name)}`, headings[name], unit && ` (${unit})`);
    return Object.assign(title, { title: meaning });
  });
  const lines = rows.map((row) => {
    const cells = names.map((name) => {
      const text = shown(name, row[name]);
      return element(`td${style(name) || (text.length > LONGEST_NAME ? "" : ".name")}`, text);
    });
    if (!choose) return element("tr", cells);
    return Object.assign(element("tr.choosable", cells), { onclick: () => choose(row) });
  });
  const made = table(titles, lines);
  made.classList.toggle("long", rows.length > ROWS_WITHOUT_SCROLLING);
  const cut = `The first ${ROWS_PRINTED} of ${counted(rows.length, "row")} are printed.`;
  return element("div", made, rows.length > ROWS_PRINTED && element("p.note.print-only", cut));
}

/** A table with a line for each quantity, its symbol, unit and equation, and a column for each row. */
function quantities(equations, rows, headings = ["Value"]) {
  const lines = Object.entries(equations)
    .filter(([name]) => rows.some((row) => row[name] !== null))
    .map(([name, equation]) => {
      const { meaning, symbol, unit } = report.glossary[name];
      const values = rows.map(({ [name]: value }) =>
        element(typeof value === "string" ? "td.reason" : "td.number", shown(name, value)),
      );
      const line = element(
        "tr",
        [element("td", meaning), element("td", symbol), values],
        [
          element("td.quiet.source", unit),
          element(equation.length > LONGEST_CITATION ? "td.quiet" : "td.quiet.source", equation),
        ],
      );
      line.dataset.column = name;
      return line;
    });
  const titles = (kind, texts) => texts.map((text) => element(kind, text));
  return table(
    [
      titles("th", ["Quantity", "Symbol"]),
      titles("th.number", headings),
      titles("th", ["Unit", "Equation"]),
    ],
    lines,
  );
}

/** Text in which `backticks` mark a command or a table. */
const withCode = (text) =>
  text.split("`").map((piece, at) => (at % 2 ? element("code", piece) : piece));
