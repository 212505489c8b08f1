// A circuit's chart of one quantity by hour and frequency, under its MUFs and LUF.

const LIMITS = [
  ["operational_muf_mhz", "Operational MUF", { color: INK, width: 1.2, dash: "2px,2px" }],
  ["basic_muf_mhz", "Basic MUF", { color: INK, width: 2.2 }],
  ["owf_mhz", "OWF", { color: INK, width: 1.8, dash: "7px,4px" }],
  ["luf_mhz", "LUF", { color: VERMILION, width: 2.2 }],
];
// What only some circuits have: each one's column, title and short name.
const FURTHER = [
  ["digital_reliability_pct", "Reliability of the digital system", "Digital reliability"],
  ["ocr_pct", "Reliability with the interferers", "OCR"],
];
// An hour that has no neighbour makes no line.
const LIMIT_MARKS = {
  operational_muf_mhz: "diamond-open",
  basic_muf_mhz: "circle",
  owf_mhz: "square-open",
  luf_mhz: "triangle-up",
};
const WIDEST_CELL_MHZ = 4;
const WIDEST_CELL_H = 6;
const HIGHEST_MHZ = 45;
// As shares of the axis: a thinner row cannot be chosen, and closer labels would overprint.
const THINNEST_ROW = 1 / 70;
const CLOSEST_LABELS = 1 / 28;

const gapsOf = (values) => values.slice(1).map((value, at) => value - values[at]);

/** Hours that are spread evenly over the day share it. Any others stand only for themselves. */
function hourStep(hours) {
  const step = 24 / hours.length;
  return step <= WIDEST_CELL_H && gapsOf(hours).every((gap) => gap === step) ? step : 1;
}

/** Where frequencies stand on the chart: to scale, or else in rows of one height. */
function frequencyScale(frequencies, highestMhz) {
  const cells = cellsAround(frequencies, WIDEST_CELL_MHZ);
  const [low, top] = [Math.min(1.5, cells.edges[0]), Math.max(cells.edges.at(-1), highestMhz)];
  if (lowest(gapsOf(frequencies)) >= (top - low) * THINNEST_ROW) {
    return { ...cells, range: [low, top], place: (mhz) => mhz, toScale: true };
  }
  const margin = 0.5 + frequencies.length / 8;
  const range = [-margin, frequencies.length - 1 + margin];
  const [knots, places] = [
    [low, ...frequencies, top],
    [range[0], ...frequencies.keys(), range[1]],
  ];
  const place = (mhz) => {
    const at = Math.max(1, knots.slice(0, -1).filter((knot) => knot < mhz).length);
    const along = (mhz - knots[at - 1]) / (knots[at] - knots[at - 1]);
    return places[at - 1] + along * (places[at] - places[at - 1]);
  };
  const edges = sequence(frequencies.length + 1, (at) => at - 0.5);
  const span = (mhz) => edges.slice(frequencies.indexOf(mhz)).slice(0, 2);
  return { edges, centres: frequencies, span, range, place, toScale: false };
}

/** A tick for each frequency that has room for its label. */
function frequencyTicks(frequencies, { range, place }) {
  const kept = [];
  for (const mhz of frequencies) {
    const room = !kept.length || place(mhz) - place(kept.at(-1));
    if (room === true || room >= (range[1] - range[0]) * CLOSEST_LABELS) kept.push(mhz);
  }
  return { tickmode: "array", tickvals: kept.map(place), ticktext: kept.map(String) };
}

/** Cells around sorted values. They meet halfway, unless that would be wider than `widest`. */
function cellsAround(values, widest) {
  const [edges, centres] = [[], []];
  values.forEach((value, at) => {
    const [below, above] = [value - values[at - 1], values[at + 1] - value];
    const half = (gap, other) => Math.min(gap || other || 1, widest) / 2;
    if (!(below <= widest)) {
      if (at) centres.push(null);
      edges.push(value - half(below, above));
    }
    centres.push(value);
    edges.push(value + half(above, below));
  });
  return { edges, centres, span: (value) => edges.slice(centres.indexOf(value)).slice(0, 2) };
}

/** The traces and the layout of one column's chart. */
function hourChart(chosen, cells, hours, column, colours) {
  const frequencies = ascending(pluck(cells, "frequency_mhz"));
  const limits = LIMITS.filter(hasValues(hours));
  const highestMhz = 1 + highest(limits.flatMap(([name]) => pluck(hours, name)));
  const step = hourStep(pluck(hours, "hour_utc"));
  const across = cellsAround(pluck(hours, "hour_utc"), step);
  const up = frequencyScale(frequencies, Math.min(HIGHEST_MHZ, highestMhz));
  const byPlace = new Map(cells.map((cell) => [`${cell.hour_utc} ${cell.frequency_mhz}`, cell]));
  const grid = (make) =>
    up.centres.map((frequency) =>
      across.centres.map((hour) => {
        const cell = byPlace.get(`${hour} ${frequency}`);
        return cell ? make(cell) : null;
      }),
    );
  const heat = {
    type: "heatmap",
    x: across.edges,
    y: up.edges,
    z: grid((cell) => cell[column]),
    customdata: grid((cell) => only(cell, "hour_utc", "frequency_mhz")),
    text: grid((cell) => cellText(cell, hours, limits)),
    hoverinfo: "text",
    ...colours,
    colorbar: { ...colours.colorbar, xpad: 0, x: onPhone() ? 1.18 : 1.1 },
  };
  const [[x0, x1], [y0, y1]] = [across.span(chosen.hour_utc), up.span(chosen.frequency_mhz)];
  const box = { type: "rect", name: SELECTION, x0, x1, y0, y1 };
  const outline = (color, width) => ({ ...box, line: { color, width } });
  const [{ range }, ticks] = [up, frequencyTicks(frequencies, up)];
  const layout = {
    height: 440,
    margin: { l: 48, r: 100, t: 56, b: 72 },
    xaxis: hourAxis({ showgrid: false }),
    yaxis: axis(up.toScale ? "Frequency (MHz)" : "Frequency, not to scale (MHz)", {
      range,
      showgrid: false,
      fixedrange: true,
      ...(up.toScale ? { tickmode: "auto" } : ticks),
    }),
    yaxis2: axis("", {
      range,
      overlaying: "y",
      side: "right",
      showgrid: false,
      showline: false,
      fixedrange: true,
      automargin: false,
      visible: up.toScale,
      ...ticks,
      tickfont: { size: 10, color: QUIET },
    }),
    plot_bgcolor: "#eef1f4",
    shapes: [outline("white", 4), outline(INK, 1.5)],
    legend: {
      orientation: "h",
      x: 0,
      y: 0,
      yref: "container",
      yanchor: "bottom",
      itemclick: false,
      itemdoubleclick: false,
      font: { size: 11 },
    },
  };
  // plotly draws an axis only if a trace uses it.
  const onRightAxis = { x: [null], y: [null], yaxis: "y2", showlegend: false };
  return [[heat, ...limitTraces(hours, limits, step, up.place), onRightAxis], layout];
}

/** Each line has a pale edge, so that it shows on dark cells. */
function limitTraces(predicted, limits, step, place) {
  // No line crosses hours that were not predicted.
  const hours = predicted.flatMap((hour, at) =>
    hour.hour_utc - predicted[at - 1]?.hour_utc > step ? [{ hour_utc: null }, hour] : [hour],
  );
  const trace = (name, more) => {
    const y = pluck(hours, name).map((mhz) => (mhz ? place(mhz) : null));
    const alone = y.map((_, at) => (y[at - 1] ?? y[at + 1] ?? null) === null);
    const marker = {
      color: more.line.color,
      symbol: LIMIT_MARKS[name],
      size: alone.map((is) => (is ? 8 : 0)),
      opacity: 1,
    };
    return {
      x: pluck(hours, "hour_utc"),
      y,
      mode: alone.includes(true) ? "lines+markers" : "lines",
      marker,
      hoverinfo: "skip",
      ...more,
    };
  };
  return [
    ...limits.map(([name, , { width }]) =>
      trace(name, {
        line: { color: "rgba(255,255,255,0.8)", width: width + 2.2 },
        showlegend: false,
      }),
    ),
    ...limits.map(([name, title, line]) => trace(name, { name: title, line })),
  ];
}

function cellText(cell, hours, limits) {
  const hour = hours.find(({ hour_utc }) => hour_utc === cell.hour_utc);
  return lines(
    `${hourText(cell.hour_utc)} UTC, ${cell.frequency_mhz} MHz`,
    `BCR ${withUnit("bcr_pct", cell.bcr_pct)}`,
    `S/N ${withUnit("snr_db", cell.snr_db)}`,
    FURTHER.filter(hasValues([cell])).map(
      ([name, , short]) => `${short} ${withUnit(name, cell[name])}`,
    ),
    limits.map(([name, title]) => `${title} ${withUnit(name, hour[name])}`),
    hour.no_luf_because && `No LUF: ${hour.no_luf_because}`,
  );
}
