// One of the run's tables, between those that it is made from and those that read it.

const rowsText = (count) => (count === null ? "not stored" : counted(count, "row"));

function showLineage({ tables }) {
  const names = Object.keys(tables).toSorted();
  const [about, neighbours] = [element("p.note"), element("div.neighbours")];
  const controls = pickers(
    [{ name: "table", label: "Table", rows: () => names.map((table) => ({ table })) }],
    draw,
  );

  const box = (table) =>
    Object.assign(element(`button.${tables[table].kind}`, table), {
      title: tables[table].comment,
      onclick: () => controls.choose({ table }),
    });
  const column = (title, some, none) =>
    element("div", element("h4", title), some.length ? some.map(box) : element("p.note", none));

  function draw({ table: chosen }) {
    const { comment, row_count, made_from } = tables[chosen];
    const readers = names.filter((name) => tables[name].made_from.includes(chosen));
    fill(about, element("code", chosen), `: ${rowsText(row_count)}. ${comment}`);
    fill(
      neighbours,
      column("Made from", made_from, "It is given, not computed."),
      column("→ This table →", [chosen]),
      column("Read by", readers, "No other table reads it."),
    );
  }

  const key = "Orange tables come from the study, grey ones are reference data, and blue ones are computed.";
  addSection(
    "lineage",
    "Tables",
    element(
      "details",
      element("summary", `How the run's ${names.length} tables are made from each other`),
      [controls.element, about, neighbours, element("p.note", key)],
    ),
  );
  return controls.choose({ table: "signals" in tables ? "signals" : "lfmf_references" });
}
