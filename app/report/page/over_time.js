// A study's months side by side, and two runs on one chart.

const SERIES_TITLES = {
  best_bcr_pct: "Reliability on the best frequency",
  best_frequency_mhz: "Best frequency",
  basic_muf_mhz: "Basic MUF",
  bcr_pct: "Basic circuit reliability",
  snr_db: "Signal-to-noise ratio",
  area_reliability_pct: "Share of the points that are served",
  field_strength_dbuv_m: "Median field strength",
};
const SERIES_COLOURS = [BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY];
const SERIES_DASHES = ["solid", "dash", "dot"];

const withMonth = (row) => ({ ...row, month: monthText(row) });
const unitOf = (quantity) => report.glossary[quantity].unit;
const valueAxis = (quantity, title) =>
  unitOf(quantity) === "%"
    ? percentAxis(title)
    : axis(`${title} (${unitOf(quantity)})`, { fixedrange: true });

/** The lists that choose a circuit or an area, and one of its quantities. */
const seriesLists = (values) => [
  {
    name: "subject",
    label: "Circuit or area",
    rows: () => distinct(values.subject).map((subject) => ({ subject })),
  },
  {
    name: "quantity",
    label: "Quantity",
    text: (quantity) => SERIES_TITLES[quantity],
    rows: (chosen) => {
      const held = pluck(rowsOf(values, only(chosen, "subject")), "quantity");
      return Object.keys(SERIES_TITLES)
        .filter((quantity) => held.includes(quantity))
        .map((quantity) => ({ quantity }));
    },
  },
];

/** A line for each R12 where the months share them, or else for each month's lowest, and so on. */
function sunspotCases(rows) {
  const ofMonth = (month) => ascending(pluck(rows.filter((row) => row.month === month), "r12"));
  const r12s = new Map(distinct(pluck(rows, "month")).map((month) => [month, ofMonth(month)]));
  const count = highest(pluck([...r12s.values()], "length"));
  return sequence(count, (rank) => {
    const own = rows.filter((row) => row.r12 === r12s.get(row.month)[rank]);
    const [low, ...others] = ascending(pluck(own, "r12"));
    return { rank, own, name: `R12 ${low}${others.length ? ` to ${others.at(-1)}` : ""}` };
  });
}

function showTrend({ values }) {
  const [means, hours] = [chart("trend-means"), chart("trend-hours")];
  const about = element("p.note");
  const casesOf = (chosen) =>
    sunspotCases(rowsOf(values, only(chosen, "subject", "quantity")).map(withMonth));
  const controls = pickers(
    [...seriesLists(values), { name: "name", label: "Sunspot number", rows: casesOf }],
    draw,
  );

  function draw(chosen) {
    const { quantity, subject, own } = chosen;
    const cases = casesOf(chosen);
    const months = distinct(pluck(cases[0].own, "month"));
    const runs = distinct(pluck(cases[0].own, "run_id")).length;
    const from = runs > 1 ? `${runs} runs of this study` : "one run";
    fill(about, `${counted(months.length, "month")} from ${from}, for the main grade of service.`);
    const xaxis = axis("", {
      type: "category",
      categoryarray: months,
      labelalias: Object.fromEntries(months.map((m) => [m, m.replace(/^(...)\S*/, "$1")])),
      fixedrange: true,
    });
    const meanLine = ({ own, name, rank }) => {
      const days = months.map((month) => own.filter((row) => row.month === month));
      const y = days.map((day) => mean(pluck(day, "value")));
      return {
        x: months,
        y,
        name,
        mode: "lines+markers",
        line: { color: SERIES_COLOURS[rank % 6], dash: SERIES_DASHES[rank % 3] },
        hoverinfo: "text",
        hovertext: days.map(([row], at) =>
          row ? lines(`${row.month}, R12 ${row.r12}`, `${y[at]?.toFixed(1)} ${unitOf(quantity)}`, `run ${row.run_id}`) : "",
        ),
      };
    };
    const byPlace = new Map(own.map((row) => [`${row.month} ${row.hour_utc}`, row]));
    const across = cellsAround(ascending(pluck(own, "hour_utc")), hourStep(ascending(pluck(own, "hour_utc"))));
    const grid = (make) =>
      across.centres.map((hour) =>
        months.map((month) => {
          const row = byPlace.get(`${month} ${hour}`);
          return row ? make(row) : null;
        }),
      );
    const scale = unitOf(quantity) === "%" ? RELIABILITY : spanning(pluck(cases.flatMap((one) => one.own), "value"));
    const heat = {
      type: "heatmap",
      x: months,
      y: across.edges,
      z: grid((row) => row.value),
      text: grid((row) =>
        lines(`${row.month}, R12 ${row.r12}`, `${hourText(row.hour_utc)} UTC: ${withUnit(quantity, row.value)}`),
      ),
      hoverinfo: "text",
      ...heatColours(scale, unitOf(quantity)),
    };
    return Promise.all([
      means.draw(`${SERIES_TITLES[quantity]}, by month`, joined(subject, "mean of the hours"), cases.map(meanLine), {
        xaxis,
        yaxis: valueAxis(quantity, "Mean"),
        showlegend: true,
      }),
      hours.draw("By month and hour", joined(subject, SERIES_TITLES[quantity], chosen.name), [heat], {
        xaxis: { ...xaxis, showgrid: false },
        yaxis: hourAxis({ showgrid: false }),
        plot_bgcolor: NO_VALUE,
      }),
    ]);
  }

  addSection("trend", "Trend", controls.element, about, element("div.pair", means.element, hours.element));
  return controls.choose();
}

function showComparison({ runs, values }) {
  const [figure, about] = [chart("two-runs"), element("p.note")];
  const rowsFor = (chosen, ...names) =>
    rowsOf(values, only(chosen, "subject", "quantity", ...names)).map((row) => ({
      ...row,
      when: `${monthText(row)}, R12 ${row.r12}`,
    }));
  const whens = (chosen, side) =>
    distinct(pluck(rowsFor({ ...chosen, side }, "frequency", "side"), "when"));
  const controls = pickers(
    [
      ...seriesLists(values),
      { name: "frequency", label: "Frequency", text: frequencyText, rows: (chosen) => rowsFor(chosen) },
      {
        name: "own",
        label: "This run",
        // The months that both runs have come first.
        rows: (chosen) => {
          const [all, others] = [whens(chosen, 0), whens(chosen, 1)];
          const shared = all.filter((when) => others.includes(when));
          return distinct([...shared, ...all]).map((own) => ({ own }));
        },
      },
      {
        name: "other",
        label: "The other run",
        // Like is set beside like where the other run has it.
        rows: (chosen) => {
          const all = whens(chosen, 1);
          return (all.includes(chosen.own) ? [chosen.own] : all).map((other) => ({ other }));
        },
      },
    ],
    draw,
  );

  function draw(chosen) {
    const { quantity } = chosen;
    const days = [chosen.own, chosen.other].map((when, side) =>
      rowsFor({ ...chosen, side }, "frequency", "side")
        .filter((row) => row.when === when)
        .map((row) => ({ ...row, [quantity]: row.value })),
    );
    const traces = days.map((day, side) => {
      const { study, method, run_id } = runs[side];
      const title = joined(study, method, day[0].when, `run …${run_id.slice(-6)}`);
      const line = { color: SERIES_COLOURS[side], dash: SERIES_DASHES[side], width: 2.2 };
      return { ...hourlyLine(day, quantity, title, line), name: plain(title) };
    });
    const difference = mean(
      days[0].map(({ hour_utc, value }) => {
        const other = days[1].find((row) => row.hour_utc === hour_utc)?.value ?? null;
        return value === null || other === null ? null : value - other;
      }),
    );
    const unit = unitOf(quantity).replace("%", "percentage points").replace(/^dB.*/, "dB");
    fill(
      about,
      `This run is ${runs[0].run_id}, and the other is ${runs[1].run_id}. `,
      difference !== null &&
        `On average this one is ${Math.abs(difference).toFixed(1)} ${unit} ${difference < 0 ? "lower" : "higher"}.`,
    );
    const subtitle = joined(chosen.subject, frequencyText(chosen.frequency));
    return figure.draw(SERIES_TITLES[quantity], subtitle, traces, {
      xaxis: hourAxis(),
      yaxis: valueAxis(quantity, report.glossary[quantity].symbol || "Value"),
      showlegend: true,
    });
  }

  addSection("comparison", "Two runs", controls.element, about, figure.element);
  return controls.choose();
}
