// Measured against predicted field strength, by hour and by month.

const BAND_NAME = "Model's error: about 7 in 10 measured medians lie within this band";

function verdictText(circuit, verdict) {
  if (!verdict) return `${circuit} has one measured month, so the correction cannot be judged yet.`;
  const [before, after] = [verdict.error_db, verdict.corrected_error_db].map((db) => db.toFixed(1));
  const outcome = before === after ? "made no difference" : +after < +before ? "helped" : "not helped";
  return (
    `On ${circuit}, the correction has ${outcome} so far. In the ` +
    `${counted(verdict.month_count, "month")} with earlier measurements, the r.m.s. error is ` +
    `${before} dB without it and ${after} dB with it, over ${counted(verdict.median_count, "median")}.`
  );
}

function showMeasurements({ values, verdicts, has_band }) {
  const rows = rowsOf(values).map((row) => ({ ...row, month: monthText(row) }));
  const [hours, months] = [chart("measured-hours"), chart("measured-months")];
  const about = element("p.note");
  const controls = pickers(
    [
      { name: "circuit", label: "Circuit", rows: () => rows },
      { name: "frequency_mhz", label: "Frequency (MHz)" },
      MONTH,
    ],
    draw,
  );
  const level = axis(`Field strength (${report.glossary.measured_dbuv_m.unit})`, { fixedrange: true });
  const SERIES = [
    ["predicted_dbuv_m", "Predicted", { color: BLUE }],
    ["corrected_dbuv_m", "Corrected by earlier months", { color: VERMILION, dash: "dash" }],
    ["measured_dbuv_m", "Measured", { color: INK }],
  ];
  const asDots = (trace) =>
    trace.name === "Measured" ? { ...trace, mode: "markers", marker: { size: 8, color: INK } } : trace;

  function band(day) {
    const edge = (name) => ({
      x: pluck(day, "hour_utc"),
      y: pluck(day, name),
      mode: "lines",
      line: { width: 0 },
      hoverinfo: "skip",
    });
    return [
      { ...edge("band_low_dbuv_m"), showlegend: false },
      { ...edge("band_high_dbuv_m"), name: BAND_NAME, fill: "tonexty", fillcolor: `${SKY}40` },
    ];
  }

  function monthlyMeans(own) {
    const names = distinct(pluck(own, "month")).reverse();
    const compared = own.filter((row) => row.predicted_dbuv_m !== null);
    return SERIES.map(([name, title, line]) => {
      const y = names.map((month) => mean(pluck(compared.filter((row) => row.month === month), name)));
      const hovertext = y.map((value, at) => lines(title, `${names[at]}: ${withUnit(name, value)}`));
      return asDots({ x: names, y, name: title, mode: "lines+markers", line, hovertext, hoverinfo: "text" });
    });
  }

  function draw({ circuit, frequency_mhz, month }) {
    const own = rows.filter((row) => row.circuit === circuit && row.frequency_mhz === frequency_mhz);
    const day = own.filter((row) => row.month === month);
    const series = SERIES.filter(([name]) => name !== "corrected_dbuv_m" || day[0].history_months);
    const traces = series.map(([name, title, line]) => asDots(hourlyLine(day, name, title, line)));
    const readings = pluck(day, "reading_count").reduce((sum, count) => sum + count, 0);
    const what = joined(circuit, `${frequency_mhz} MHz`);
    fill(about, verdictText(circuit, rowsOf(verdicts, { circuit })[0]));
    return Promise.all([
      hours.draw(
        "Measured and predicted, by hour",
        joined(what, month, readings && `medians of ${counted(readings, "reading")}`),
        [...(has_band ? band(day) : []), ...traces],
        { xaxis: hourAxis(), yaxis: level, height: 440 },
      ),
      months.draw(
        "Measured and predicted, by month",
        joined(what, "mean over the measured hours"),
        monthlyMeans(own),
        { xaxis: axis("Month", { type: "category", fixedrange: true }), yaxis: level },
      ),
    ]);
  }

  addSection("measurements", "Measurements", controls.element, about, hours.element, months.element);
  return controls.choose();
}
