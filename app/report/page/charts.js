// The look that all charts share. The colours stay distinct with any kind of colour blindness.

const INK = "#17232f";
const QUIET = "#566472";
const RULE = "#e3e8ed";
const FONT = "Segoe UI, Helvetica, Arial, sans-serif";
// The name of the shapes that mark a choice, which a saved picture leaves out.
const SELECTION = "selection";
// Okabe and Ito's palette.
const [BLUE, ORANGE, GREEN, VERMILION, SKY, PURPLE] = [
  "#0072b2",
  "#e69f00",
  "#009e73",
  "#d55e00",
  "#56b4e9",
  "#cc79a7",
];

/** A scale of equal bands, since a band can be matched to its key where a shade cannot. */
const banded = (colours) =>
  colours.flatMap((colour, at) => [
    [at / colours.length, colour],
    [(at + 1) / colours.length, colour],
  ]);

const RELIABILITY_COLOURS = [
  "#fefef6",
  "#f5f9d8",
  "#e4f3bf",
  "#c9e9bb",
  "#a5dbbc",
  "#7fccc1",
  "#5db8c8",
  "#459fc7",
  "#3a84bd",
  "#3a68b0",
];
const RELIABILITY = { colorscale: banded(RELIABILITY_COLOURS), low: 0, high: 100, step: 20 };

/** Orange below the required S/N, and blue above it. */
const snrScale = (required) => ({
  colorscale: banded([
    "#dd9a4e",
    "#eeb877",
    "#f8d6a8",
    "#fdeedb",
    "#d3e6f2",
    "#9cc7e2",
    "#5d9fcd",
    "#2e73b0",
  ]),
  low: required - 40,
  high: required + 40,
  step: 10,
  // The required S/N is seldom a round number, so the key counts from it.
  ticks: sequence(9, (at) => 10 * at - 40).map((over) => [
    required + over,
    `${over > 0 ? "+" : ""}${shown("", over)}`,
  ]),
  title: "S/N over the required (dB)",
});

const AMOUNT_COLOURS = [
  "#fffbe6",
  "#fdeeb0",
  "#fbd582",
  "#f8b365",
  "#f08d5b",
  "#e0706a",
  "#c65a7c",
  "#a04e8c",
];

/** A scale in round steps for the top `widest` of the span of these values. */
function spanning(values, widest = Infinity) {
  const top = Math.max(highest(values), -1000);
  const bottom = Math.min(top - 1, Math.max(lowest(values), top - widest));
  const bands = (step) => Math.ceil(top / step) - Math.floor(bottom / step);
  const step = [1, 2, 5, 10, 15, 20].find((one) => bands(one) <= AMOUNT_COLOURS.length) ?? 50;
  const [count, high] = [Math.min(bands(step), AMOUNT_COLOURS.length), step * Math.ceil(top / step)];
  const last = AMOUNT_COLOURS.length - 1;
  const colours = sequence(count, (at) => AMOUNT_COLOURS[Math.round((at * last) / (count - 1 || 1))]);
  return { colorscale: banded(colours), low: high - count * step, high, step };
}

/** A colour for each of some labels, whose numbers are the values. Neighbours differ in shade. */
function labelled(labels) {
  const colours = labels.map((_, at) => {
    const hue = 20 + (260 * at) / Math.max(1, labels.length - 1);
    return `hsl(${Math.round(hue)}, 62%, ${at % 2 ? 55 : 76}%)`;
  });
  const ticks = labels.map((label, at) => [at, label]);
  const colorscale = banded(colours.length ? colours : ["white"]);
  return { colorscale, low: -0.5, high: labels.length - 0.5, ticks, title: "" };
}

const colourBar = ({ low, step, ticks, title: own }, title) => ({
  title: { text: own ?? title, side: "right" },
  thickness: 12,
  outlinewidth: 0.5,
  outlinecolor: QUIET,
  ypad: 0,
  ...(ticks ? { tickvals: pluck(ticks, 0), ticktext: pluck(ticks, 1) } : { tick0: low, dtick: step }),
});

const heatColours = (scale, title) => ({
  colorscale: scale.colorscale,
  zmin: scale.low,
  zmax: scale.high,
  colorbar: colourBar(scale, title),
});

/** plotly reads tags and entities in every string that it shows, so each goes through this. */
const plain = (text) => String(text).replace(/[&<>%$]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const lines = (...texts) => texts.flat().filter(Boolean).map(plain).join("<br>");
const clipped = (text, most) =>
  [...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text;

/** Text as lines of at most so many letters, broken between words. */
function folded(text, most) {
  const rows = [""];
  for (const word of text.split(" ")) {
    if (rows.at(-1) && rows.at(-1).length + 1 + word.length > most) rows.push(clipped(word, most));
    else rows[rows.length - 1] += `${rows.at(-1) && " "}${clipped(word, most)}`;
  }
  return rows;
}
const onPhone = () => innerWidth < 600;

const axis = (title, more = {}) => ({
  title: { text: title, standoff: 8 },
  gridcolor: RULE,
  linecolor: QUIET,
  showline: true,
  zeroline: false,
  ticks: "outside",
  ticklen: 4,
  tickcolor: QUIET,
  automargin: true,
  ...more,
});
const hourAxis = (more) =>
  axis("Time (h UTC)", { range: [-0.5, 23.5], tick0: 0, dtick: 3, fixedrange: true, ...more });
const percentAxis = (title) => axis(`${title} (%)`, { range: [-2, 102], fixedrange: true });

const hasValues =
  (rows) =>
  ([name]) =>
    rows.some((row) => row[name] !== null);

/** A line through one column of hourly rows. */
const hourlyLine = (rows, name, title, line) => ({
  x: pluck(rows, "hour_utc"),
  y: pluck(rows, name),
  name: plain(clipped(title, 80)),
  mode: "lines+markers",
  line,
  marker: { size: 5 },
  hoverinfo: "text",
  hovertext: rows.map((row) =>
    lines(title, `${hourText(row.hour_utc)} UTC: ${withUnit(name, row[name])}`),
  ),
});

const fileName = (words) =>
  [...words.replace(/[^\p{L}\p{N}]+/gu, "-")].slice(0, 100).join("").replace(/^-|-$/g, "");

/** A figure with buttons that save it. `events` maps plotly's events to their handlers. */
function chart(id, events = {}) {
  const plot = Object.assign(element("div.chart"), { id });
  let filename;
  const saveButton = (format) =>
    Object.assign(element("button", format.toUpperCase()), {
      title: `Save this chart as ${format.toUpperCase()}`,
      onclick: () => {
        const size = { width: plot.clientWidth, height: plot.clientHeight };
        const shapes = plot.layout.shapes?.filter(({ name }) => name !== SELECTION);
        const figure = structuredClone({ data: plot.data, layout: { ...plot.layout, shapes } });
        const scale = format === "png" ? 3 : 1;
        Plotly.downloadImage(figure, { format, filename, scale, ...size });
      },
    });

  function scaleOnPaper() {
    for (const svg of plot.querySelectorAll(".main-svg")) {
      svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
    }
  }

  let latest;
  async function draw(title, subtitle, traces, { height: asked = 400, margin, ...layout }) {
    const first = latest === undefined;
    latest = [title, subtitle, traces, { height: asked, margin, ...layout }];
    filename = fileName(`skywave ${title} ${subtitle.split(" · required S/N")[0]}`);
    const width = plot.clientWidth;
    // The buttons stand at the end of the title's first line.
    const heading = folded(title, (width - 90) / 8.2);
    const below = folded(subtitle, width / 6.1);
    const added = 19 * (heading.length + below.length - 2);
    const height = asked + added;
    margin ??= { l: 52, r: 12, t: 56, b: 72 };
    plot.style.height = `${height}px`;
    plot.ariaLabel = `${title}. ${subtitle}`;
    const look = {
      height,
      width,
      title: {
        text: [
          ...heading.map((row) => `<b>${plain(row)}</b>`),
          ...below.map((row) => `<span style="font-size:12px;color:${QUIET}">${plain(row)}</span>`),
        ].join(" <br>"),
        font: { size: 15 },
        x: 0,
        xanchor: "left",
        y: 1 - 20 / height,
        yanchor: "bottom",
        pad: { l: 1 },
      },
      font: { family: FONT, size: 12, color: INK },
      margin: { ...margin, t: margin.t + added },
      legend: { orientation: "h", x: 0, y: 0, yref: "container", yanchor: "bottom" },
      hovermode: "closest",
      hoverlabel: {
        bgcolor: "white",
        bordercolor: QUIET,
        align: "left",
        font: { family: FONT, color: INK },
      },
    };
    const config = { displayModeBar: false, showTips: false };
    if (onPhone() && layout.xaxis?.title) {
      // Long labels beside bars leave the axis only a third of the width.
      const room = traces.some(({ orientation }) => orientation === "h") ? 17 : 40;
      const text = folded(layout.xaxis.title.text, room).join("<br>");
      layout.xaxis = { ...layout.xaxis, title: { ...layout.xaxis.title, text } };
    }
    const fitted = traces.map(({ name, ...trace }) => ({
      ...trace,
      ...(name && { name: folded(name, (width - 70) / 6.2).join(" <br>") }),
    }));
    await Plotly.react(plot, withBorders(plot, fitted), { ...look, ...layout }, config);
    scaleOnPaper();
    if (first) {
      for (const [name, handle] of Object.entries({ ...events, plotly_afterplot: scaleOnPaper })) {
        plot.on(name, handle);
      }
      addEventListener("resize", () => {
        const changed = plot.clientWidth && plot.clientWidth !== plot.layout.width;
        if (changed && !matchMedia("print").matches) draw(...latest);
      });
    }
  }

  return {
    element: element("figure", plot, element("div.saving", ["png", "svg"].map(saveButton))),
    draw,
  };
}
