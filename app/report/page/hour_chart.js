// A circuit's chart of one quantity by hour and frequency, under its MUFs and LUF.

const LIMITS = [
  ["operational_muf_mhz", "Operational MUF", { color: INK, width: 1.2, dash: "2px,2px" }],
  ["basic_muf_mhz", "Basic MUF", { color: INK, width: 2.2 }],
  ["owf_mhz", "OWF", { color: INK, width: 1.8, dash: "7px,4px" }],
  ["luf_mhz", "LUF", { color: VERMILION, width: 2.2 }],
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
  const [across, up] = [
    cellsAround(pluck(hours, "hour_utc"), WIDEST_CELL_H),
    cellsAround(frequencies, WIDEST_CELL_MHZ),
  ];
  const byPlace = new Map(cells.map((cell) => [`${cell.hour_utc} ${cell.frequency_mhz}`, cell]));
  const grid = (make) =>
    up.centres.map((frequency) =>
      across.centres.map((hour) => {
        const cell = byPlace.get(`${hour} ${frequency}`);
        return cell ? make(cell) : null;
      }),
    );
  const limits = LIMITS.filter(hasValues(hours));
  const heat = {
    type: "heatmap",
    x: across.edges,
    y: up.edges,
    z: grid((cell) => cell[column]),
    customdata: grid((cell) => only(cell, "hour_utc", "frequency_mhz")),
    text: grid((cell) => cellText(cell, hours, limits)),
    hoverinfo: "text",
    ...colours,
    colorbar: { ...colours.colorbar, xpad: 0, x: 1.1 },
  };
  const [[x0, x1], [y0, y1]] = [across.span(chosen.hour_utc), up.span(chosen.frequency_mhz)];
  const outline = (color, width) => ({ type: "rect", x0, x1, y0, y1, line: { color, width } });
  const top = Math.max(
    up.edges.at(-1),
    Math.min(32, 1 + highest(limits.flatMap(([name]) => pluck(hours, name)))),
  );
  const range = [Math.min(1.5, up.edges[0]), top];
  const layout = {
    height: 440,
    margin: { l: 48, r: 100, t: 56, b: 72 },
    xaxis: hourAxis({
      showgrid: false,
      range: [Math.min(-0.5, across.edges[0]), Math.max(23.5, across.edges.at(-1))],
    }),
    yaxis: axis("Frequency (MHz)", { range, showgrid: false, fixedrange: true }),
    yaxis2: axis("", {
      range,
      overlaying: "y",
      side: "right",
      showgrid: false,
      showline: false,
      fixedrange: true,
      automargin: false,
      tickmode: "array",
      tickvals: frequencies,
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
  return [[heat, ...limitTraces(hours, limits), onRightAxis], layout];
}

/** Each line has a pale edge, so that it shows on dark cells. */
function limitTraces(hours, limits) {
  const trace = (name, more) => {
    const y = pluck(hours, name);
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
    limits.map(([name, title]) => `${title} ${withUnit(name, hour[name])}`),
    hour.no_luf_because && `No LUF: ${hour.no_luf_because}`,
  );
}
