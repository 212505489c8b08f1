// Maps on plain axes of longitude and latitude, which need nothing from the network.

// As in scripts/extract_outlines.py.
const COAST_STEPS_PER_DEGREE = 20;

const NO_VALUE = "#dfe4e9";

const wrapped = (lon) => lon - 360 * Math.round(lon / 360);
const placeText = (lat, lon) =>
  `${Math.abs(lat).toFixed(2)}°${lat < 0 ? "S" : "N"} ${Math.abs(lon).toFixed(2)}°${lon < 0 ? "W" : "E"}`;

/** Gives a function that moves longitudes past 180°, where that keeps these ones together. */
function unwrapping(lons) {
  const sorted = ascending(lons);
  let [west, widest] = [sorted[0], sorted[0] + 360 - sorted.at(-1)];
  sorted.slice(1).forEach((lon, at) => {
    if (lon - sorted[at] > widest + 1e-6) [west, widest] = [lon, lon - sorted[at]];
  });
  const middle = west + (360 - widest) / 2;
  return (lon) => (Math.abs(lon - middle) <= 180 ? lon : middle + wrapped(lon - middle));
}

/** Three times round the world, for maps that cross the date line. */
function outlineTrace(outlines, meta, line) {
  const [x, y] = [[], []];
  for (const turn of [-360, 0, 360]) {
    for (const outline of outlines) {
      for (let at = 0; at < outline.length; at += 2) {
        x.push(outline[at] / COAST_STEPS_PER_DEGREE + turn);
        y.push(outline[at + 1] / COAST_STEPS_PER_DEGREE);
      }
      x.push(null);
      y.push(null);
    }
  }
  return { x, y, meta, mode: "lines", line, hoverinfo: "skip", showlegend: false };
}

const coastTrace = (color) => outlineTrace(report.coastlines, "coast", { color, width: 0.9 });

const BORDERS_DISCLAIMER =
  "Borders are Natural Earth's, which draws them by who holds the ground (de facto). " +
  "They imply no opinion on the legal status of any country or territory, or on its boundaries.";
let bordersShown = true;

/** Any chart with coasts is a map. It gets the borders, and under it a switch for all maps. */
function withBorders(plot, traces) {
  const at = traces.findIndex(({ meta }) => meta === "coast");
  if (at < 0 || !report.borders) return traces;
  if (!plot.parentElement.querySelector(".borders")) {
    const box = Object.assign(element("input"), { type: "checkbox", checked: bordersShown });
    box.onchange = () => showBorders(box.checked);
    const label = element("label.screen-only", box, "Show borders. ");
    plot.after(element("p.note.borders", label, element("span", BORDERS_DISCLAIMER)));
  }
  const line = { color: traces[at].line.color, width: 0.5 };
  const borders = { ...outlineTrace(report.borders, "borders", line), visible: bordersShown };
  return traces.toSpliced(at + 1, 0, borders);
}

function showBorders(visible) {
  bordersShown = visible;
  document.body.classList.toggle("no-borders", !visible);
  for (const note of document.querySelectorAll(".borders")) {
    note.querySelector("input").checked = visible;
    const plot = note.previousElementSibling;
    Plotly.restyle(plot, { visible }, [plot.data.findIndex(({ meta }) => meta === "borders")]);
  }
}

const transmitterTrace = (name, lon, lat, symbol = "triangle-up", color = VERMILION) => ({
  x: [lon],
  y: [lat],
  name: plain(clipped(name, 80)),
  mode: "markers",
  hoverinfo: "skip",
  marker: { symbol, size: 13, color, line: { color: "white", width: 1.5 } },
});

/** Places coloured by their values, on a scale whose key has this title. */
const pointTrace = (x, y, values, hovertext, scale, title) => ({
  x,
  y,
  hovertext,
  mode: "markers",
  hoverinfo: "text",
  showlegend: false,
  marker: {
    size: values.length > 400 ? 5 : values.length > 40 ? 8 : 14,
    line: { color: INK, width: 0.6 },
    color: values.map((value) => value ?? NO_VALUE),
    colorscale: scale.colorscale,
    cmin: scale.low,
    cmax: scale.high,
    colorbar: colourBar(scale, title),
  },
});

/** Axes that show these places with a margin in degrees, true to shape at their middle latitude. */
function mapAxes(lons, lats, lonMargin, latMargin) {
  const [south, north] = [
    Math.max(-90, lowest(lats) - latMargin),
    Math.min(90, highest(lats) + latMargin),
  ];
  const stretch = 1 / Math.max(0.35, Math.cos(((south + north) / 2) * (Math.PI / 180)));
  const pastDateLine = sequence(360, (at) => [181 + at, -181 - at]).flat();
  const shared = { constrain: "domain", mirror: true };
  return {
    xaxis: axis("Longitude (degrees east)", {
      ...shared,
      range: [lowest(lons) - lonMargin, highest(lons) + lonMargin],
      labelalias: Object.fromEntries(
        pastDateLine.map((lon) => [shown("", lon), shown("", wrapped(lon))]),
      ),
    }),
    yaxis: axis("Latitude (degrees north)", {
      ...shared,
      range: [south, north],
      scaleanchor: "x",
      scaleratio: stretch,
    }),
  };
}

/** Axes for scattered places, with enough coast around them to tell where they are. */
function axesAround(lons, lats) {
  const [wide, tall] = [highest(lons) - lowest(lons), highest(lats) - lowest(lats)];
  const lonMargin = Math.max(1.5, wide * 0.14, (tall * 1.8 - wide) / 2);
  return mapAxes(
    lons,
    lats,
    Math.min(lonMargin, (360 - wide) / 2),
    Math.max(1, tall * 0.2, (wide * 0.45 - tall) / 2),
  );
}
