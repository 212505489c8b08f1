// The graph of the run's tables. Choosing one shows what it is made from, and what reads it.

const TABLE_KINDS = [
  ["study", "From the study", "#fdeedb"],
  ["reference", "Reference data", "#e9ecef"],
  ["step", "Computed", "#d9eaf6"],
];

const rowsText = (count) => (count === null ? "not stored" : counted(count, "row"));

function showLineage({ rows, tables }) {
  const names = rows.flat();
  const places = new Map(
    rows.flatMap((row, y) => row.map((name, at) => [name, [(at + 0.5) / row.length, y]])),
  );
  const edges = names.flatMap((name) => tables[name].made_from.map((source) => [source, name]));
  const figure = chart("graph", {
    plotly_clickannotation: ({ index }) => controls.choose({ table: names[index] }),
  });
  const about = element("p.note");
  const controls = pickers(
    [{ name: "table", label: "Table", rows: () => names.toSorted().map((table) => ({ table })) }],
    draw,
  );

  function edgeTrace(some, name, line) {
    const points = some.flatMap(([from, to]) => [
      ...curve(places.get(from), places.get(to)),
      [null, null],
    ]);
    return {
      x: pluck(points, 0),
      y: pluck(points, 1),
      mode: "lines",
      line,
      name,
      showlegend: Boolean(name),
      hoverinfo: "skip",
    };
  }

  function draw({ table: chosen }) {
    const { comment, row_count, made_from } = tables[chosen];
    fill(
      about,
      element("code", chosen),
      `: ${rowsText(row_count)}. ${comment}`,
      made_from.length && ` Made from ${made_from.join(", ")}.`,
    );
    const readers = names.filter((name) => tables[name].made_from.includes(chosen));
    const borders = new Map([
      [chosen, INK],
      ...made_from.map((name) => [name, BLUE]),
      ...readers.map((name) => [name, VERMILION]),
    ]);
    const annotations = names.map((name) => ({
      x: places.get(name)[0],
      y: places.get(name)[1],
      text: name,
      showarrow: false,
      borderpad: 3,
      font: { size: 11, weight: name === chosen ? 700 : 400 },
      bgcolor: TABLE_KINDS.find(([kind]) => kind === tables[name].kind)[2],
      bordercolor: borders.get(name) ?? "#aab5c0",
      borderwidth: borders.has(name) ? 2 : 1,
      hovertext: lines(rowsText(tables[name].row_count), tables[name].comment.split(". ")[0]),
    }));
    const key = TABLE_KINDS.map(([, name, color]) => ({
      x: [null],
      y: [null],
      name,
      mode: "markers",
      marker: { symbol: "square", size: 13, color, line: { color: QUIET, width: 1 } },
    }));
    const traces = [
      edgeTrace(edges, "", { color: "#d0d8e0", width: 0.8 }),
      edgeTrace(
        edges.filter(([, to]) => to === chosen),
        `Read by ${chosen}`,
        { color: BLUE, width: 2 },
      ),
      edgeTrace(
        edges.filter(([from]) => from === chosen),
        `Made from ${chosen}`,
        { color: VERMILION, width: 2, dash: "5px,3px" },
      ),
    ];
    return figure.draw(
      "The graph of tables",
      "Each table is made from tables above it",
      [...key, ...traces],
      {
        height: 110 + 42 * rows.length,
        margin: { l: 4, r: 4, t: 56, b: 36 },
        annotations,
        xaxis: { visible: false, fixedrange: true, range: [0, 1] },
        yaxis: { visible: false, fixedrange: true, range: [rows.length - 0.5, -0.5] },
      },
    );
  }

  addSection("lineage", "Tables", controls.element, about, figure.element);
  return controls.choose({ table: "signals" in tables ? "signals" : "lfmf_references" });
}

/** Points on a line that leaves one table downwards, and reaches the next from above. */
function curve([x0, y0], [x1, y1]) {
  return sequence(17, (at) => {
    const along = at / 16;
    return [x0 + (x1 - x0) * along * along * (3 - 2 * along), y0 + (y1 - y0) * along];
  });
}
