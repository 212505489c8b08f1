// Each circuit's reliability and S/N by hour and frequency, and its frequency plan.

const PLAN_LINES = {
  planned_frequency_mhz: "Planned (MHz)",
  planned_bcr_pct: "Its BCR (%)",
  frequency_mhz: "Best (MHz)",
  best_bcr_pct: "Its BCR (%)",
  brr_pct: "BRR (%)",
  basic_muf_mhz: "Basic MUF (MHz)",
  owf_mhz: "OWF (MHz)",
  luf_mhz: "LUF (MHz)",
};

function showCircuits(data) {
  const circuits = rowsOf(data.circuits).map((circuit) => ({
    ...circuit,
    tx_station: circuit.tx_station ?? placeText(circuit.tx_lat, circuit.tx_lon),
    rx_station: circuit.rx_station ?? placeText(circuit.rx_lat, circuit.rx_lon),
  }));
  const events = {
    plotly_click: ({ points: [point] }) => point.customdata && controls.choose(point.customdata),
  };
  const [reliability, snr] = [chart("reliability", events), chart("snr", events)];
  const [about, plan, working] = [
    element("p.note"),
    element("div.together"),
    workingPanel(data.working),
  ];
  plan.id = "plan";

  const controls = pickers(
    [
      { name: "circuit", label: "Circuit", rows: () => circuits },
      {
        ...MONTH,
        rows: (circuit) => rowsOf(data.hours, only(circuit, "circuit_id")).map(withEpoch),
      },
      R12,
      { ...GRADE, rows: (circuit) => rowsOf(data.grades, only(circuit, "circuit_id")) },
      { ...HOUR, rows: (chosen) => rowsOf(data.cells, only(chosen, "grade_id", "epoch_id")) },
      { name: "frequency_mhz", label: "Frequency (MHz)" },
    ],
    draw,
  );

  async function draw(cell) {
    const match = only(cell, "grade_id", "epoch_id");
    const [cells, hours] = [rowsOf(data.cells, match), rowsOf(data.hours, match)];
    const required = `required S/N ${withUnit("required_snr_db", cell.required_snr_db)}`;
    const subtitle = joined(cell.circuit, epochText(cell), required);
    fill(
      about,
      joined(
        `${cell.circuit}: from ${cell.tx_station} to ${cell.rx_station}`,
        withUnit("distance_km", cell.distance_km),
        cell.long_path && "long path",
        cell.power_kw && withUnit("power_kw", cell.power_kw),
        cell.bandwidth_hz && `bandwidth ${withUnit("bandwidth_hz", cell.bandwidth_hz)}`,
        gradeText(cell.grade),
      ),
    );
    fill(plan, planTable(cell, hours, pluck(rowsOf(data.plans, match), "frequency_mhz")));
    const snrColours = heatColours(snrScale(cell.required_snr_db), "Median S/N (dB)");
    await Promise.all([
      reliability.draw(
        "Basic circuit reliability",
        subtitle,
        ...hourChart(cell, cells, hours, "bcr_pct", heatColours(RELIABILITY, "BCR (%)")),
      ),
      snr.draw(
        "Signal-to-noise ratio",
        subtitle,
        ...hourChart(cell, cells, hours, "snr_db", snrColours),
      ),
      working.draw(cell, subtitle),
    ]);
  }

  const headings = {
    circuit: "Circuit",
    tx_station: "From",
    rx_station: "To",
    distance_km: "Distance",
    brr_pct: "Mean BRR",
  };
  const chooseCircuit = ({ circuit }) => {
    controls.choose({ circuit });
    controls.element.scrollIntoView();
  };
  addSection(
    "circuits",
    "Circuits",
    controls.element,
    about,
    element("div.pair", reliability.element, snr.element),
    element(
      "p.note.screen-only",
      "Choose a cell to see the working behind it. Each row of cells is one of the frequencies marked on the right.",
    ),
    plan,
    working.element,
    circuits.length > 1 && [
      element("h3", "All circuits"),
      element(
        "p.note",
        "The mean is over the hours and months in this report, for the main grade.",
      ),
      listing(headings, withMeanReliability(circuits, data), chooseCircuit),
    ],
  );
  const first = rowsOf(data.cells, {
    grade_id: rowsOf(data.grades, only(circuits[0], "circuit_id"))[0].grade_id,
  });
  return controls.choose(only(bestNearNoon(first), "hour_utc", "frequency_mhz"));
}

function bestNearNoon(cells) {
  const fromNoon = (cell) => Math.abs(cell.hour_utc - 12);
  return cells.toSorted(
    (a, b) => a.epoch_id - b.epoch_id || fromNoon(a) - fromNoon(b) || b.bcr_pct - a.bcr_pct,
  )[0];
}

function withMeanReliability(circuits, { grades, hours }) {
  const mainGrades = new Map(
    rowsOf(grades)
      .reverse()
      .map((grade) => [grade.circuit_id, grade.grade_id]),
  );
  const totals = new Map(grades.grade_id.map((id) => [id, { sum: 0, count: 0 }]));
  hours.grade_id.forEach((id, at) => {
    totals.get(id).sum += hours.brr_pct[at];
    totals.get(id).count += 1;
  });
  return circuits.map((circuit) => {
    const { sum, count } = totals.get(mainGrades.get(circuit.circuit_id));
    return { ...circuit, brr_pct: sum / count };
  });
}

function planTable(chosen, hours, frequencies) {
  const planned = chosen.wanted_reliability_pct !== null;
  const rows = Object.entries(PLAN_LINES)
    .filter(hasValues(hours))
    .map(([name, title]) => {
      const style = name.endsWith("frequency_mhz") ? ".strong" : "";
      return element(
        `tr${style}`,
        element("td", title),
        hours.map((hour) => element("td.number", shown(name, hour[name]))),
      );
    });
  const made = table(
    [
      element("th", "Hour (UTC)"),
      hours.map((hour) => element("th.number", hourText(hour.hour_utc).slice(0, 2))),
    ],
    rows,
  );
  made.classList.add("hourly");
  made.classList.toggle("few", hours.length < 12);
  if (!planned) return [element("h3", "Best frequency at each hour"), made];
  const served = hours.filter((hour) => hour.planned_frequency_mhz !== null).length;
  const target = `a BCR of ${chosen.wanted_reliability_pct} %`;
  const when =
    served === hours.length
      ? "at every hour"
      : `in ${served} of the ${hours.length} hours. No frequency gives it in the others`;
  const verdict = served
    ? `${frequencies.join(", ")} MHz: the fewest frequencies that give ${target} ${when}.`
    : `None of the frequencies gives ${target} at any hour.`;
  return [element("h3", "Frequency plan"), element("p.note", verdict), made];
}
