// The working behind one cell of a circuit's chart.

const LOSSES = [
  ["lbf_db", "Free space", "#c5ced6"],
  ["li_db", "Absorption", ORANGE],
  ["lm_db", "Above the MUF", VERMILION],
  ["lg_db", "Ground", GREEN],
  ["lh_db", "Auroral", PURPLE],
  ["lz_db", "Other", BLUE],
];

const headingOf = (chapter, row) =>
  chapter.across.map((name) => row[name]).join(chapter.title === "Modes" ? "" : " ");

function workingPanel({ paths, chapters, ...rest }) {
  const [head, wide, narrow] = [element("div"), element("div"), element("div.flowing")];
  const budget = chart("link-budget");

  async function draw(cell, subtitle) {
    const [path] = rowsOf(paths, only(cell, "circuit_id", "epoch_id"));
    const found = (path ? chapters : [])
      .map((chapter) => ({
        ...chapter,
        rows: rowsOf(chapter.rows, only({ ...cell, ...path }, ...chapter.match)),
      }))
      .filter(({ rows }) => rows.length);
    const when = `${hourText(cell.hour_utc)} UTC on ${cell.frequency_mhz} MHz`;
    const result = `S/N ${withUnit("snr_db", cell.snr_db)}, BCR ${withUnit("bcr_pct", cell.bcr_pct)}`;
    const missing = "This cell's working is not in the report. `skywave explain` gives it.";
    const modes = found.find(({ title }) => title === "Modes");
    const long = "Beyond 9,000 km P.533 has no modes, and so no link budget by mode.";
    fill(
      head,
      element("h3", `The working at ${when}: ${result}`),
      element("p.note", subtitle),
      !path && element("p.notice", withCode(missing)),
      path && element("p.note.screen-only", "Click a value to see its formula with the numbers."),
      cell.distance_km > 9000 && element("p.note", long),
    );
    const shownTable = (chapter) =>
      withFormulas(chapterTable(chapter), chapter, { cell, found, ...rest });
    fill(wide, found.filter(({ across }) => across.length).map(shownTable));
    fill(narrow, found.filter(({ across }) => !across.length).map(shownTable));

    budget.element.hidden = !modes;
    if (modes) await drawBudget(budget, modes, joined(cell.circuit, epochText(cell), when));
  }

  const top = element("div.together", head, budget.element);
  return { element: Object.assign(element("div", top, wide, narrow), { id: "working" }), draw };
}

function chapterTable(chapter) {
  const headings = chapter.across.length
    ? chapter.rows.map((row) => headingOf(chapter, row))
    : undefined;
  const made = element(
    "div.together",
    element("h4", chapter.title),
    quantities(chapter.equations, chapter.rows, headings),
  );
  made.dataset.chapter = chapter.title;
  return made;
}

/** Makes each worked value of a chapter's table open its formula, in a line below it. */
function withFormulas(made, chapter, context) {
  for (const line of made.querySelectorAll("tr[data-column]")) {
    const { column } = line.dataset;
    if (!context.formulas[`${chapter.homes[column]}.${column}`]) continue;
    chapter.rows.forEach((row, at) => {
      if (row[column] === null) return;
      const value = line.cells[2 + at];
      const toggle = () => {
        const wasOpen = value.classList.contains("opened");
        made.querySelector("tr.formula")?.remove();
        made.querySelector(".opened")?.classList.remove("opened");
        if (wasOpen) return;
        const box = element("td", formulaLines(column, row, chapter, context));
        line.after(element("tr.formula", Object.assign(box, { colSpan: line.cells.length })));
        value.classList.add("opened");
      };
      const onkeydown = ({ key }) => key === "Enter" && toggle();
      Object.assign(value, { onclick: toggle, onkeydown, tabIndex: 0 }).classList.add("worked");
    });
  }
  return made;
}

function formulaLines(column, row, chapter, { cell, found, formulas, in_each_cell, run_id }) {
  const name = `${chapter.homes[column]}.${column}`;
  const { lines, reason } = formulas[name];

  // A value of another chapter is known only if that has just one row.
  function number(_, table, wanted) {
    const holds = ({ homes }) => homes[wanted] === table;
    const home = holds(chapter) ? { rows: [row] } : found.find(holds);
    const inCell = in_each_cell.includes(`${table}.${wanted}`) && { ...cell, ...row };
    const own = inCell || (home?.rows.length === 1 && home.rows[0]);
    if (!own || !(wanted in own)) return report.glossary[wanted].symbol || wanted;
    const value = own[wanted];
    const text = value === null ? "none" : shown(wanted, value);
    return typeof value === "string" ? `'${text}'` : value < 0 ? `(${text})` : text;
  }

  const steps = lines.map(({ name, formula, numbers, about }) =>
    element(
      "div.equation",
      element("div", element("b", name), ` = ${formula}`),
      numbers && element("div.numbers", `= ${numbers.replace(/\{(\w+)\.(\w+)\}/g, number)}`),
      about && element("div.quiet", about),
    ),
  );
  const source = reason || (!steps.length && "It is read from a table, or set by the method.");
  const command = `skywave explain --run ${run_id} --where prediction_id=${cell.prediction_id}`;
  const further = [
    "The numbers are rounded as in these tables. This command works out every term: ",
    element("code", `${command} --formula ${name}`),
  ];
  return [source && element("div", source), steps, !reason && element("p.note", further)];
}

function drawBudget(budget, chapter, subtitle) {
  const modes = chapter.rows;
  const names = modes.map((mode) => headingOf(chapter, mode));
  const bars = LOSSES.map(([column, title, color]) => ({
    type: "bar",
    orientation: "h",
    name: `${title}, ${report.glossary[column].symbol}`,
    y: names,
    x: modes.map((mode) => (mode.counted ? mode[column] : null)),
    marker: { color, line: { color: "white", width: 1 } },
    hoverinfo: "text",
    hovertext: modes.map((mode, at) =>
      lines(names[at], `${title}: ${withUnit(column, mode[column])}`),
    ),
  }));
  const annotations = modes.map((mode, at) => ({
    // A phone has no room beside the bars.
    x: onPhone() ? 0 : (mode.lb_db ?? 0),
    bgcolor: "rgba(255,255,255,0.75)",
    y: at,
    text: plain(
      mode.counted
        ? `Lb ${withUnit("lb_db", mode.lb_db)}, E ${withUnit("field_strength_dbuv_m", mode.field_strength_dbuv_m)}`
        : `Left out: ${mode.left_out_because}`,
    ),
    font: { size: 11, color: mode.counted ? INK : QUIET },
    xanchor: "left",
    xshift: 4,
    showarrow: false,
  }));
  return budget.draw("Link budget by mode", subtitle, bars, {
    height: 140 + 24 * modes.length,
    barmode: "stack",
    showlegend: true,
    annotations,
    xaxis: axis("Loss (dB)", {
      range: [0, (onPhone() ? 1.02 : 1.25) * Math.max(100, highest(pluck(modes, "lb_db")))],
      fixedrange: true,
    }),
    yaxis: axis("Mode", {
      type: "category",
      range: [modes.length - 0.5, -0.5],
      fixedrange: true,
      showgrid: false,
    }),
    legend: {
      orientation: "h",
      x: 0,
      y: 0,
      yref: "container",
      yanchor: "bottom",
      traceorder: "normal",
    },
  });
}
