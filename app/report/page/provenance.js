// What the run was made from, and with what.

const ABBREVIATIONS = {
  BCR: "Basic circuit reliability: the share of the time that one frequency gives the required S/N",
  BRR: "Basic reception reliability: the same on any of the frequencies, if they fail independently",
  BSR: "Basic service reliability: the BRR that a given share of an area's points reach",
  "OCR, ORR": "BCR and BRR with the interferers on the air",
  MUF: "Maximum usable frequency. The basic one is by refraction alone, and the operational one is higher",
  OWF: "Optimum working frequency. The operational MUF exceeds it on 90 % of days",
  LUF: "Lowest usable frequency: the lowest whose median S/N is enough",
  R12: "Smoothed sunspot number",
};

function showProvenance(run) {
  const facts = [
    ["Study", run.study],
    ["Run", element("code", run.run_id)],
    ["Fingerprint", element("code", run.fingerprint)],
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
  const settings = element(
    "details",
    element("summary", "The study's settings, and the method's choices"),
    listing({ setting: "Setting", value: "Value" }, rowsOf(run.settings)),
  );
  addEventListener("beforeprint", () => (settings.open = true));
  const named = (pairs) =>
    table(
      null,
      pairs.map(([name, value]) => element("tr", element("th.source", name), element("td", value))),
    );
  addSection(
    "provenance",
    "Provenance",
    named(facts),
    sunspots.length && [element("h4", "Sunspot numbers"), listing(sunspotHeadings, sunspots)],
    settings,
    element("div.together", element("h4", "Abbreviations"), named(Object.entries(ABBREVIATIONS))),
  );
}
