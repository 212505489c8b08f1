// Shows the sections that the run has data for.

function showSummary({ predictions, methods, run_id }) {
  const months = distinct(pluck([...epochs.values()], "month"));
  const sunspots = ascending(pluck([...epochs.values()], "r12"));
  const span = (values) =>
    values.length > 3 ? `${values[0]} to ${values.at(-1)}` : values.join(", ");
  const made = `${counted(predictions, "prediction")} by ${methods.join(" and ")}`;
  fill(
    document.getElementById("summary"),
    joined(span(months), `R12 ${span(sunspots)}`, made, `run ${run_id}`),
  );
  if (report.left_out.length) {
    const items = report.left_out.map((text) => element("li", withCode(text)));
    const notice = element(
      "div.notice",
      element("strong", "Left out of this report"),
      element("ul", items),
    );
    document.querySelector("main").append(Object.assign(notice, { id: "left-out" }));
  }
}

const SECTIONS = {
  circuits: showCircuits,
  lfmf: showLfmf,
  maps: showMaps,
  networks: showNetworks,
  collisions: showCollisions,
  interference: showInterference,
  lineage: showLineage,
  provenance: showProvenance,
};

showSummary(report.provenance);
for (const [name, show] of Object.entries(SECTIONS)) {
  if (report[name]) await show(report[name]);
}
document.querySelector("main").ariaBusy = "false";
