// The tables that the study adds with its own SQL files and lists.

function ownTable({ name, about, sql, failed, columns, rows }) {
  const style = (at) => (rows.some((row) => typeof row[at] === "number") ? ".number" : "");
  const styles = columns.map((_, at) => style(at));
  const headings = columns.map(({ name: column, unit, meaning }, at) =>
    Object.assign(element(`th${styles[at]}`, column, unit && ` (${unit})`), { title: meaning }),
  );
  const text = (value) =>
    typeof value === "number" && !Number.isInteger(value)
      ? String(+value.toPrecision(Math.abs(value) < 1e4 ? 5 : 15))
      : String(value ?? "–");
  const listed = table(
    headings,
    rows.map((row) => element("tr", row.map((value, at) => element(`td${styles[at]}`, text(value))))),
  );
  listed.classList.toggle("long", rows.length > ROWS_WITHOUT_SCROLLING);
  return [
    element("h3", name),
    element("p.note", about),
    failed.map((message) => element("div.notice", element("strong", "Warning. "), message)),
    rows.length ? listed : element("p", "It has no rows."),
    sql && element("details", element("summary", "Its SQL"), element("div.scrolling", element("pre.code", sql))),
  ];
}

function showOwnTables({ tables }) {
  addSection("own-tables", "Your own tables", tables.map(ownTable));
}
