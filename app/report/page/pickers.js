// A row of drop-down lists, in which each offers only what the choices before it leave.

const MONTH = { name: "month", label: "Month" };
const R12 = { name: "r12", label: "R12" };
const GRADE = { name: "grade", label: "Grade of service" };
const HOUR = { name: "hour_utc", label: "Hour (UTC)", text: hourText };

/**
 * Each of `lists` has a column's `name`, a `label`, and perhaps `text` to word a value.
 * A list with `rows` draws on those, made from the row chosen so far, as do the lists after it.
 * `choose` changes some of the choices, and calls `draw` with the row that they all lead to.
 */
function pickers(lists, draw) {
  const wanted = {};
  const selects = lists.map(() => element("select"));
  const labels = lists.map(({ label }, at) =>
    element("label", element("span", label), selects[at]),
  );

  function choose(changes = {}) {
    Object.assign(wanted, changes);
    let rows = [{}];
    lists.forEach(({ name, text = String, rows: nextRows }, at) => {
      if (nextRows) rows = nextRows(rows[0]).map((row) => ({ ...rows[0], ...row }));
      const values = distinct(pluck(rows, name));
      const place = Math.max(0, values.indexOf(wanted[name]));
      const select = selects[at];
      fill(
        select,
        values.map((value) => element("option", text(value))),
      );
      Object.assign(select, { name, selectedIndex: place, disabled: values.length < 2 });
      select.onchange = () => choose({ [name]: values[select.selectedIndex] });
      labels[at].hidden = values.length < 2 && !select.textContent;
      rows = rows.filter((row) => row[name] === values[place]);
    });
    return draw(rows[0]);
  }

  // Some charts are laid out otherwise on a phone, which may be turned.
  matchMedia("(width < 600px)").addEventListener("change", () => choose());

  return { element: element("div.pickers", labels), choose };
}
