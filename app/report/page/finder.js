// A long table that can be searched, filtered and sorted.

const ROWS_AT_FIRST = 200;

/**
 * Each row has its `words` in lower case, which the search looks in. `filters` maps a label to its
 * choices, and each choice to a test of a row. The rows come sorted by the first column, falling.
 */
function finder(thing, headings, rows, filters, choose) {
  const names = Object.keys(headings);
  let [sortedBy, rising, most] = [names[0], false, ROWS_AT_FIRST];
  const search = Object.assign(element("input"), {
    type: "search",
    placeholder: "A name, code, number or kHz",
  });
  const selects = Object.entries(filters).map(([name, choices]) => {
    const options = ["All", ...Object.keys(choices)].map((text) => element("option", text));
    return Object.assign(element("select", options), { name });
  });
  const [found, count] = [element("div"), element("p.note")];
  count.role = "status";

  function show() {
    const words = search.value.toLowerCase().split(/\s+/);
    const tests = selects.map(({ name, value }) => filters[name][value]).filter(Boolean);
    const kept = rows.filter(
      (row) => words.every((word) => row.words.includes(word)) && tests.every((test) => test(row)),
    );
    const collator = new Intl.Collator("en", { numeric: true });
    const order = (a, b) => (typeof a === "number" ? a - b : collator.compare(a, b));
    kept.sort((a, b) => order(a[sortedBy], b[sortedBy]) * (rising ? 1 : -1));
    fill(found, listing(headings, kept.slice(0, most), choose));
    found.querySelectorAll("th").forEach((title, at) => makeSortable(title, names[at]));
    const all = Object.assign(element("button", "Show them all"), {
      onclick: () => {
        most = Infinity;
        show();
      },
    });
    const cut = kept.length > most && [` The first ${most} are shown. `, all];
    fill(count, `${wholeText(kept.length)} of ${counted(rows.length, thing)}.`, cut);
  }

  function makeSortable(title, name) {
    if (name === sortedBy) title.ariaSort = rising ? "ascending" : "descending";
    title.tabIndex = 0;
    title.onkeydown = ({ key }) => key === "Enter" && title.click();
    title.onclick = () => {
      [sortedBy, rising] = [name, name === sortedBy ? !rising : typeof rows[0][name] !== "number"];
      show();
    };
  }

  const controls = [["Search", search], ...selects.map((select) => [select.name, select])];
  for (const [, control] of controls) {
    control.oninput = () => {
      most = ROWS_AT_FIRST;
      show();
    };
  }
  show();
  const labels = controls.map(([text, control]) =>
    element("label", element("span", text), control),
  );
  return element("div.finder", element("div.pickers", labels), found, count);
}
