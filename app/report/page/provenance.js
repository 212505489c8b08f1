// What the run was made from, and with what.

function showProvenance(run) {
  const facts = [
    ["Study", run.study],
    ["Run", element("code", run.run_id)],
    ["Published", run.published],
    ["Method", run.methods.join(", ")],
    [
      "Stored",
      `${counted(run.parts, "Parquet file")}, of which ${run.reused} were reused from earlier runs`,
    ],
    [
      "Versions",
      Object.entries(run.versions)
        .map((pair) => pair.join(" "))
        .join(", "),
    ],
    ...run.inputs.map(([file, hash]) => [
      "Input",
      [file, element("br"), element("code", `SHA-256 ${hash}`)],
    ]),
    ["To check it", element("code", `skywave verify ${run.run_id}`)],
  ];
  const sunspots = rowsOf(run.sunspots).map(withEpoch);
  const sunspotHeadings = {
    month: "Month",
    r12: "R12",
    is_forecast: "Forecast",
    sunspot_source: "Source",
  };
  addSection(
    "provenance",
    "Provenance",
    table(
      null,
      facts.map(([name, value]) => element("tr", element("th.source", name), element("td", value))),
    ),
    sunspots.length && [element("h4", "Sunspot numbers"), listing(sunspotHeadings, sunspots)],
    element(
      "details",
      element("summary", "The study's settings, and the method's choices"),
      listing({ setting: "Setting", value: "Value" }, rowsOf(run.settings)),
    ),
  );
}
