// LF and MF field strength through the night.

const NIGHT_LINES = [
  ["field_strength_dbuv_m", "Median", { color: BLUE, width: 2.5 }],
  ["field_strength10_dbuv_m", "10 % of the time", { color: ORANGE, dash: "dash" }],
  ["field_strength1_dbuv_m", "1 % of the time", { color: VERMILION, dash: "dot" }],
];

function showLfmf(data) {
  const nights = rowsOf(data.nights).map(withEpoch);
  const [figure, notes, terms, interferers] = [
    chart("night"),
    element("div"),
    element("div"),
    element("div"),
  ];
  const controls = pickers(
    [{ name: "circuit", label: "Circuit", rows: () => nights }, MONTH, R12],
    draw,
  );

  function draw(night) {
    const match = only(night, "lfmf_night_id");
    const remarks = {
      "Out of range": night.out_of_range,
      Cautions: night.cautions,
      "These antenna or sea gains are estimated from theory, not read from P.1147's figures":
        night.stand_ins,
    };
    fill(
      notes,
      Object.entries(remarks).map(
        ([kind, text]) => text && element("p.notice", `${kind}: ${text}`),
      ),
    );
    fill(
      terms,
      !night.out_of_range && [
        element("h4", "The working, six hours after sunset"),
        quantities(data.equations, [night]),
      ],
    );
    const others = rowsOf(data.interferers, match);
    const headings = {
      interfering_circuit: "Interferer",
      interfering_field_strength_dbuv_m: "Its median field",
      wanted_to_interferer_db: "Wanted over its median",
      wanted_to_interferer10_db: "Wanted over its 10 % value",
    };
    fill(interferers, others.length && [element("h4", "Interferers"), listing(headings, others)]);
    const subtitle = joined(
      night.circuit,
      epochText(night),
      `${night.frequency_khz} kHz`,
      withUnit("power_kw", night.power_kw),
      withUnit("distance_km", night.distance_km),
    );
    return figure.draw(
      "Sky-wave field strength through the night",
      subtitle,
      ...nightChart(night, rowsOf(data.hours, match)),
    );
  }

  const separations = rowsOf(data.separations).map(withEpoch);
  const headings = {
    area: "Name",
    month: "Month",
    r12: "R12",
    frequency_khz: "Frequency",
    level_dbuv_m: "Level",
    time_pct: "Time",
    tx_bearing_deg: "Bearing",
    separation_km: "Separation",
    cautions: "Remarks",
  };
  addSection(
    "lfmf",
    "LF and MF",
    nights.length && [
      controls.element,
      element("div.pair", figure.element, terms),
      notes,
      interferers,
    ],
    separations.length && [
      element("h3", "Distances beyond which the sky wave stays below a level"),
      listing(headings, separations),
    ],
  );
  return nights.length && controls.choose();
}

/** The time axis starts in the middle of the path's day, so that its night is in one piece. */
function nightChart({ sunset_utc: sunset, sunrise_utc: sunrise }, hours) {
  const since = (start, hour) => (((hour - start) % 24) + 24) % 24;
  const dark = sunset !== null && sunrise !== null;
  const start = dark ? Math.round(sunrise + since(sunrise, sunset) / 2) % 24 : 12;
  const ordered = hours.toSorted((a, b) => since(start, a.hour_utc) - since(start, b.hour_utc));
  const x = ordered.map((hour) => since(start, hour.hour_utc));
  const ticks = sequence(8, (at) => 3 * at);
  const shade = {
    type: "rect",
    layer: "below",
    x0: since(start, sunset),
    x1: since(start, sunrise),
    yref: "paper",
    y0: 0,
    y1: 1,
    fillcolor: "rgba(40,72,146,0.09)",
    line: { width: 0 },
    label: {
      text: "Sunset to sunrise",
      textposition: "bottom center",
      font: { size: 11, color: QUIET },
    },
  };
  return [
    NIGHT_LINES.filter(hasValues(hours)).map((line) => ({ ...hourlyLine(ordered, ...line), x })),
    {
      xaxis: hourAxis({
        tickmode: "array",
        tickvals: ticks.map((hour) => since(start, hour)),
        ticktext: ticks.map(String),
      }),
      yaxis: axis("Field strength (dB(µV/m))", { fixedrange: true }),
      showlegend: true,
      shapes: dark ? [shade] : [],
    },
  ];
}
