// Coverage maps, and how much of each area is served through the day.

// A field further than this below an area's strongest is of no use, and gets the palest colour.
const FIELD_RANGE_DB = 70;
const MOST_POINTS_LABELLED = 30;
// A map that is this much wider than it is tall gets the whole width of the page.
const WIDE = 1.5;
const TALLEST_MAP = 700;

function showMaps({ areas, services }) {
  const [map, service] = [chart("map"), chart("service")];
  const [about, figures] = [element("p.note"), element("div", map.element, service.element)];
  const frames = ({ layer }) =>
    rowsOf(layer.frames).map((frame, place) => ({ ...withEpoch(frame), place }));
  const controls = pickers(
    [
      {
        name: "number",
        label: "Area",
        text: (number) => areas[number].area,
        rows: () => areas.map((area, number) => ({ ...area, number })),
      },
      {
        name: "column",
        label: "Quantity",
        text: (column) => areas.find(({ layers }) => layers[column]).layers[column].title,
        rows: ({ layers }) => Object.entries(layers).map(([column, layer]) => ({ column, layer })),
      },
      { ...MONTH, rows: frames },
      R12,
      GRADE,
      HOUR,
      { name: "frequency", label: "Frequency", text: (frequency) => frequencyText(frequency) },
    ],
    draw,
  );

  let latest;
  async function draw(chosen) {
    latest = chosen;
    const every = await (chosen.layer.unpacked ??= tenths(chosen.layer.values));
    if (latest !== chosen) return;
    const count = chosen.lat.length;
    const values = Array.from(
      every.subarray(chosen.place * count, (chosen.place + 1) * count),
      (value) => (value === MISSING ? null : value / 10),
    );
    const when = joined(
      epochText(chosen),
      `${hourText(chosen.hour_utc)} UTC`,
      frequencyText(chosen.frequency),
    );
    const hours =
      chosen.frequency_unit === "MHz" ? rowsOf(services, only(chosen, "area", "epoch_id")) : [];
    service.element.hidden = !hours.length;
    const [traces, layout] = coverage(chosen, values, every);
    const [[west, east], [south, north]] = [layout.xaxis.range, layout.yaxis.range];
    const shape = (east - west) / (north - south) / layout.yaxis.scaleratio;
    figures.className = shape > WIDE || !hours.length ? "" : "pair halves";
    const [sender] = rowsOf(chosen.sender);
    const from = stationText(sender.tx_station, sender.tx_lat, sender.tx_lon);
    fill(about, joined(`${chosen.area}: from ${from}`, chosen.equipment));
    const required =
      chosen.column === "snr_db" &&
      joined(
        `required S/N ${withUnit("required_snr_db", sender.required_snr_db)}`,
        gradeText(sender.grade),
      );
    // No wider than the map needs, or its colour bar would stand far off to one side.
    map.element.style.maxWidth = `${Math.max(420, 150 + (TALLEST_MAP - 150) * shape)}px`;
    const fitting = 150 + (map.element.clientWidth - 150) / shape;
    const height = Math.max(320, Math.min(TALLEST_MAP, fitting));
    await map.draw(
      chosen.layer.title,
      joined(chosen.area, when, gradeText(chosen.grade), required),
      traces,
      { ...layout, height },
    );
    if (hours.length) await drawService(service, chosen, hours, shape > WIDE ? 300 : 420);
  }

  const note = "Grey marks a place with no value. Drag to zoom, and double-click to go back.";
  const hint = element("p.note.screen-only", note);
  addSection("maps", "Coverage", controls.element, about, figures, hint);
  const first = frames({ layer: Object.values(areas[0].layers)[0] });
  const middle = (name) =>
    ascending(pluck(first, name)).at(distinct(pluck(first, name)).length / 2);
  return controls.choose({
    hour_utc: areas[0].frequency_unit === "MHz" ? middle("hour_utc") : 0,
    frequency: middle("frequency"),
  });
}

// HF is in MHz up to 30, LF/MF in kHz from 150, and 0 stands for all frequencies together.
const frequencyText = (frequency) =>
  frequency ? `${frequency} ${frequency > 30 ? "kHz" : "MHz"}` : "";

/** One scale serves all of a layer's maps, so that they can be compared. */
function scaleOf({ column, sender, layer }, every) {
  if (column.endsWith("_pct")) return RELIABILITY;
  if (column === "snr_db") return snrScale(sender.required_snr_db[0]);
  if (layer.labels) return labelled(layer.labels);
  layer.ends ??= [every.reduce((a, b) => (b === MISSING ? a : Math.min(a, b)), 0x7fff), highest(every)];
  const widest = column === "take_off_deg" ? 90 : FIELD_RANGE_DB;
  return spanning(layer.ends.map((tenth) => tenth / 10), widest);
}

function coverage(area, values, every) {
  const [sender] = rowsOf(area.sender);
  const unwrap = unwrapping(area.grid ? area.lon : [...area.lon, sender.tx_lon, ...area.interferers.lon]);
  const lons = area.lon.map(unwrap);
  const [symbol, unit] = [area.layer.short, report.glossary[area.column].unit];
  const { labels } = area.layer;
  const worded = (value) => labels?.[value] ?? shown(area.column, value);
  const [scale, title] = [scaleOf(area, every), `${symbol} (${unit})`];
  const texts = values.map((value, at) =>
    lines(
      area.names?.[at],
      placeText(area.lat[at], area.lon[at]),
      value === null ? "No value" : `${symbol} ${worded(value)} ${labels ? "" : unit}`,
    ),
  );
  const transmitter = transmitterTrace(
    `Transmitter: ${sender.tx_station ?? placeText(sender.tx_lat, sender.tx_lon)}`,
    unwrap(sender.tx_lon),
    sender.tx_lat,
  );
  const interferers = rowsOf(area.interferers).map(({ interferer, lat, lon }) => ({
    ...transmitterTrace(`Interferer: ${interferer}`, unwrap(lon), lat, "x", INK),
    mode: "markers+text",
    text: [plain(clipped(interferer, 24))],
    textposition: "bottom center",
  }));
  const senders = [transmitter, ...interferers];
  const layout = { showlegend: true };
  if (!area.grid) {
    const points = {
      ...pointTrace(lons, area.lat, values, texts, scale, title),
      mode: values.length > MOST_POINTS_LABELLED ? "markers" : "markers+text",
      text: values.map((value, at) =>
        lines(clipped(area.names[at].replace(`${area.area}:`, ""), 24), worded(value)),
      ),
      textposition: "top center",
      textfont: { size: 11 },
    };
    const axes = axesAround(
      [...lons, ...senders.flatMap(({ x }) => x)],
      [...area.lat, ...senders.flatMap(({ y }) => y)],
    );
    return [[coastTrace("#8794a1"), points, ...senders], { ...layout, ...axes }];
  }
  const [x, y] = [ascending(lons), ascending(area.lat)];
  const [columns, rows] = [x, y].map((places) => new Map(places.map((place, at) => [place, at])));
  const [z, text] = [values, texts].map((list) => {
    const grid = y.map(() => x.map(() => null));
    list.forEach((item, at) => (grid[rows.get(area.lat[at])][columns.get(lons[at])] = item));
    return grid;
  });
  const heat = { type: "heatmap", x, y, z, text, hoverinfo: "text", ...heatColours(scale, title) };
  const axes = mapAxes(x, y, (x[1] - x[0]) / 2 || 1, (y[1] - y[0]) / 2 || 1);
  const within = ([value], { range: [low, high] }) => low <= value && value <= high;
  for (const one of senders) {
    if (!within(one.x, axes.xaxis) || !within(one.y, axes.yaxis)) one.name += ", off the map";
  }
  return [[heat, coastTrace(INK), ...senders], { ...layout, ...axes, plot_bgcolor: NO_VALUE }];
}

function drawService(service, chosen, everyGrade, height) {
  const grade = chosen.grade || chosen.sender.grade[0];
  const hours = everyGrade.filter((hour) => hour.grade === grade);
  const { service_area_pct, service_time_pct } = hours[0];
  const traces = [
    ["area_reliability_pct", `Points with a BRR of ${service_time_pct} % or more`, { color: BLUE }],
    [
      "overall_area_reliability_pct",
      "The same, with interference",
      { color: VERMILION, dash: "dash" },
    ],
    [
      "bsr_pct",
      `BSR: the BRR that ${service_area_pct} % of points reach`,
      { color: ORANGE, dash: "dot" },
    ],
  ].filter(hasValues(hours));
  return service.draw(
    "Service through the day",
    joined(chosen.area, epochText(chosen), gradeText(grade)),
    traces.map((trace) => hourlyLine(hours, ...trace)),
    { height, xaxis: hourAxis(), yaxis: percentAxis("Points or time") },
  );
}
