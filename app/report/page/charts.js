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
});

const colourBar = ({ low, step }, title) => ({
  title: { text: title, side: "right" },
  thickness: 12,
  outlinewidth: 0,
  tick0: low,
  dtick: step,
  ypad: 0,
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
  name: plain(clipped(title, 50)),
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

  async function draw(title, subtitle, traces, { height = 400, ...layout }) {
    const first = filename === undefined;
    filename = fileName(`skywave ${title} ${subtitle.split(" · required S/N")[0]}`);
    plot.style.height = `${height}px`;
    plot.ariaLabel = `${title}. ${subtitle}`;
    const fitting = (text, size) =>
      plain(clipped(text, Math.floor(plot.clientWidth / (size * 0.5))));
    const look = {
      height,
      width: plot.clientWidth,
      title: {
        text: `<b>${fitting(title, 18)}</b><br><span style="font-size:12px;color:${QUIET}">${fitting(subtitle, 12)}</span>`,
        font: { size: 15 },
        x: 0,
        xanchor: "left",
        y: 1 - 20 / height,
        yanchor: "bottom",
        pad: { l: 1 },
      },
      font: { family: FONT, size: 12, color: INK },
      margin: { l: 52, r: 12, t: 56, b: 72 },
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
    await Plotly.react(plot, traces, { ...look, ...layout }, config);
    scaleOnPaper();
    if (first) {
      for (const [name, handle] of Object.entries({ ...events, plotly_afterplot: scaleOnPaper })) {
        plot.on(name, handle);
      }
      addEventListener("resize", () => {
        if (plot.clientWidth && !matchMedia("print").matches)
          Plotly.relayout(plot, { width: plot.clientWidth });
      });
    }
  }

  return {
    element: element("figure", plot, element("div.saving", ["png", "svg"].map(saveButton))),
    draw,
  };
}
