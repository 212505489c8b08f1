// Each circuit's reliability and S/N by hour and frequency, and its frequency plan.

// A frequency's line is followed by its reliabilities.
const PLAN_LINES = {
  planned_frequency_mhz: "Planned (MHz)",
  planned_bcr_pct: "Its BCR (%)",
  planned_digital_reliability_pct: "Its digital reliability (%)",
  planned_ocr_pct: "Its OCR (%)",
  frequency_mhz: "Best (MHz)",
  best_bcr_pct: "Its BCR (%)",
  best_digital_reliability_pct: "Its digital reliability (%)",
  best_ocr_pct: "Its OCR (%)",
  brr_pct: "BRR (%)",
  basic_muf_mhz: "Basic MUF (MHz)",
  hpf_mhz: "HPF (MHz)",
  operational_muf_mhz: "Operational MUF (MHz)",
  owf_mhz: "OWF (MHz)",
  luf_mhz: "LUF (MHz)",
};

const stationText = (name, lat, lon) =>
  name === null ? placeText(lat, lon) : `${name} (${placeText(lat, lon)})`;

function showCircuits(data) {
  const circuits = rowsOf(data.circuits);
  const events = {
    plotly_click: ({ points: [point] }) => point.customdata && controls.choose(point.customdata),
  };
  const [reliability, snr] = [chart("reliability", events), chart("snr", events)];
  const further = FURTHER.map(([name]) => chart(name.replace("_pct", ""), events));
  const [about, plan, working] = [
    element("p.note"),
    element("div.together"),
    workingPanel(data.working),
  ];
  plan.id = "plan";
  const cautions = Object.assign(element("div"), { id: "cautions" });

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
        `${cell.circuit}: from ${stationText(cell.tx_station, cell.tx_lat, cell.tx_lon)} to ${stationText(cell.rx_station, cell.rx_lat, cell.rx_lon)}`,
        withUnit("distance_km", cell.distance_km),
        cell.long_path && "long path",
        cell.equipment,
        gradeText(cell.grade),
      ),
    );
    fill(cautions, cautionNotices(cells, cell));
    const frequencies = pluck(rowsOf(data.plans, match), "frequency_mhz");
    fill(plan, planTable(cell, withFurther(hours, cells), frequencies));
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
      ...FURTHER.map(([name, title, short], at) => {
        further[at].element.hidden = !hasValues(cells)([name]);
        if (further[at].element.hidden) return null;
        const colours = heatColours(RELIABILITY, `${short} (%)`);
        return further[at].draw(title, subtitle, ...hourChart(cell, cells, hours, name, colours));
      }),
      working.draw(cell, subtitle),
    ]);
  }

  const headings = {
    circuit: "Circuit",
    tx_station: "From",
    rx_station: "To",
    distance_km: "Distance",
    best_bcr_pct: "Mean BCR on the best frequency",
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
    element("div.pair", reliability.element, snr.element, pluck(further, "element")),
    element(
      "p.note.screen-only",
      "Choose a cell to see the working behind it. Each row of cells is one frequency.",
    ),
    cautions,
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

/** Each caution on a chart, with the frequencies that it touches. */
function cautionNotices(cells, chosen) {
  const of = (cell) => cell.cautions?.split("; ") ?? [];
  return [...new Set(cells.flatMap(of))].map((caution) => {
    const touched = cells.filter((cell) => of(cell).includes(caution));
    const frequencies = [...new Set(pluck(touched, "frequency_mhz"))].sort((a, b) => a - b);
    const where = `${touched.length} of the ${cells.length} cells, on ${frequencies.join(", ")} MHz`;
    const own = of(chosen).includes(caution) ? " The chosen cell is one of them." : "";
    return element("p.notice", `Caution: ${caution}. This holds for ${where}.${own}`);
  });
}

/** The report opens on a cell that needs no caution, if that hour has one. */
function bestNearNoon(cells) {
  const fromNoon = (cell) => Math.abs(cell.hour_utc - 12);
  return cells.toSorted(
    (a, b) =>
      a.epoch_id - b.epoch_id ||
      fromNoon(a) - fromNoon(b) ||
      Boolean(a.cautions) - Boolean(b.cautions) ||
      b.bcr_pct - a.bcr_pct,
  )[0];
}

function withMeanReliability(circuits, { grades, hours }) {
  const mainGrades = new Map(
    rowsOf(grades)
      .reverse()
      .map((grade) => [grade.circuit_id, grade.grade_id]),
  );
  const totals = new Map(grades.grade_id.map((id) => [id, { best: 0, all: 0, count: 0 }]));
  hours.grade_id.forEach((id, at) => {
    totals.get(id).best += hours.best_bcr_pct[at];
    totals.get(id).all += hours.brr_pct[at];
    totals.get(id).count += 1;
  });
  return circuits.map((circuit) => {
    const { best, all, count } = totals.get(mainGrades.get(circuit.circuit_id));
    return {
      ...circuit,
      tx_station: circuit.tx_station ?? placeText(circuit.tx_lat, circuit.tx_lon),
      rx_station: circuit.rx_station ?? placeText(circuit.rx_lat, circuit.rx_lon),
      best_bcr_pct: best / count,
      brr_pct: all / count,
    };
  });
}

/** The hours, with the further reliabilities of their planned and best frequencies. */
function withFurther(hours, cells) {
  return hours.map((hour) => {
    const chosen = { planned: hour.planned_frequency_mhz, best: hour.frequency_mhz };
    const values = Object.entries(chosen).flatMap(([kind, mhz]) => {
      const cell = cells.find((one) => one.hour_utc === hour.hour_utc && one.frequency_mhz === mhz);
      return FURTHER.map(([name]) => [`${kind}_${name}`, cell?.[name] ?? null]);
    });
    return { ...hour, ...Object.fromEntries(values) };
  });
}

function planTable(chosen, hours, frequencies) {
  const planned = chosen.wanted_reliability_pct !== null;
  const rows = Object.entries(PLAN_LINES)
    .filter(hasValues(hours))
    .map(([name, title]) => {
      const style = name.endsWith("frequency_mhz") ? ".strong" : "";
      const like = name.endsWith("_pct") ? "bcr_pct" : name;
      return element(
        `tr${style}`,
        element("td", title),
        hours.map((hour) => element("td.number", shown(like, hour[name]))),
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
  const caveat =
    FURTHER.some(([name]) => hasValues(hours)([`best_${name}`])) &&
    element("p.notice", "The best frequency is chosen by BCR alone. Check the lines below it.");
  if (!planned) {
    const hint = "For the LUF and a frequency plan, give the study `planning: true`.";
    return [
      element("h3", "Best frequency at each hour"),
      caveat,
      made,
      element("p.note.screen-only", withCode(hint)),
    ];
  }
  const served = hours.filter((hour) => hour.hour_served).length;
  const target = `a reliability of ${chosen.wanted_reliability_pct} %`;
  const when =
    served === hours.length
      ? "at every hour"
      : `in ${served} of the ${hours.length} hours. The others are short of that aim`;
  const verdict = served
    ? `${frequencies.join(", ")} MHz: the fewest frequencies that give ${target} ${when}.`
    : `None of the frequencies gives ${target} at any hour.`;
  return [element("h3", "Frequency plan"), element("p.note", verdict), caveat, made];
}
