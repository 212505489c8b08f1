// Shows the sections that the run has data for.

/** Three or more months in a row are given by the first and the last. */
function monthsText(rows) {
  const spells = [];
  let last;
  for (const row of rows) {
    const number = 12 * (row.year ?? 0) + row.month;
    if (number === last + 1) spells.at(-1).push(monthText(row));
    else if (number !== last) spells.push([monthText(row)]);
    last = number;
  }
  return spells.flatMap((own) => (own.length > 2 ? `${own[0]} to ${own.at(-1)}` : own)).join(", ");
}

function showSummary({ predictions, methods, run_id }) {
  const r12s = ascending(report.epochs.r12);
  const sunspots =
    r12s.length > 4
      ? `${r12s.length} values of R12, from ${r12s[0]} to ${r12s.at(-1)}`
      : `R12 ${r12s.join(", ")}`;
  const made = `${counted(predictions, "prediction")} by ${methods.join(" and ")}`;
  fill(
    document.getElementById("summary"),
    joined(monthsText(rowsOf(report.epochs)), sunspots, made, `run ${run_id}`),
    report.kept_to.length && `. This report is kept to ${report.kept_to.join(", ")}.`,
  );
  if (report.left_out.length) {
    const items = report.left_out.map((text) => element("li", withCode(text)));
    const notice = element(
      "div.notice",
      element("strong", "Left out of this report"),
      element("ul", items),
      withCode("`skywave report --circuit`, `--area` or `--month` gives a part of the run in full."),
    );
    document.querySelector("main").append(Object.assign(notice, { id: "left-out" }));
  }
}

const SECTIONS = {
  comparison: showComparison,
  frequency_sets: showFrequencySets,
  circuits: showCircuits,
  measurements: showMeasurements,
  lfmf: showLfmf,
  maps: showMaps,
  networks: showNetworks,
  collisions: showCollisions,
  interference: showInterference,
  trend: showTrend,
  antennas: showAntennas,
  own: showOwnTables,
  lineage: showLineage,
  provenance: showProvenance,
};

if (report.provenance) showSummary(report.provenance);
else fill(document.getElementById("summary"));
for (const [name, show] of Object.entries(SECTIONS)) {
  if (report[name]) await show(report[name]);
}
document.querySelector("main").ariaBusy = "false";
