// The worst of a schedule's collisions, and of a study's named interferers.

const MOST_BARS = 12;

function drawWorst(figure, title, subtitle, rows, column, axisTitle, label) {
  const worst = rows.slice(0, MOST_BARS);
  const places = worst.map((_, at) => at);
  const bars = {
    type: "bar",
    orientation: "h",
    x: pluck(worst, column),
    y: places,
    marker: { color: VERMILION },
    hoverinfo: "text",
    hovertext: worst.map((row) => lines(label(row), epochText(row), withUnit(column, row[column]))),
  };
  const ticktext = worst.map((row) => plain(clipped(label(row), 70)));
  return figure.draw(title, subtitle, [bars], {
    height: 130 + 26 * worst.length,
    xaxis: axis(axisTitle, { fixedrange: true, rangemode: "tozero" }),
    yaxis: axis("", {
      tickvals: places,
      ticktext,
      autorange: "reversed",
      showgrid: false,
      fixedrange: true,
    }),
  });
}

async function showCollisions({ count, statuses, worst, points, interferers }) {
  const who = (row, role) =>
    [row[`${role}_requirement`], row[`${role}_administration`], row[`${role}_broadcaster`]]
      .filter(Boolean)
      .join(" ");
  const rows = rowsOf(worst).map((row) => ({
    ...withEpoch(row),
    wanted: who(row, "wanted"),
    interfering: who(row, "interfering"),
  }));
  const schedule = rowsOf(statuses)
    .map((row) => `${row.count.toLocaleString("en")} ${row.status}`)
    .join(", ");
  const about = element(
    "p.note",
    `Requirements: ${schedule}. ${counted(count, "collision")}, in each of which one broadcast alone spoils a test point that another would serve.`,
  );
  if (!count) return addSection("collisions", "Collisions", about);
  const figure = chart("worst-collisions");
  const headings = {
    wanted: "Wanted",
    wanted_frequency_khz: "On",
    wanted_slot_utc: "UTC",
    wanted_zones: "Zones",
    interfering: "Interferer",
    interfering_frequency_khz: "On",
    interfering_slot_utc: "UTC",
    ...(epochs.size > 1 && { month: "Month", r12: "R12" }),
    overlap_minutes: "Overlap a day",
    overlap_days: "Days",
    served_points: "Points served",
    harmed_points: "Points harmed",
    worst_margin_db: "Worst S/I margin",
    reliability_lost_pct: "Reliability lost",
  };
  const label = (row) => `${row.wanted} by ${row.interfering}, ${row.wanted_frequency_khz} kHz`;
  const [served, harmed] = [chart("served"), chart("harmed")];
  const text = (place) => `${place + 1}. ${label(rows[place])}`;
  const controls = pickers(
    [
      {
        name: "place",
        label: "Collision",
        text,
        rows: () => rows.map((row, place) => ({ ...row, place })),
      },
    ],
    draw,
  );

  async function draw(row) {
    const own = rowsOf(points, only(row, "interferer_id", "epoch_id"));
    const [other] = rowsOf(interferers, only(row, "interfering_prediction_id"));
    const subtitle = joined(label(row), epochText(row));
    await served.draw(
      "Test points without interference",
      subtitle,
      ...collisionMap(row, own, other, "bcr_pct"),
    );
    await harmed.draw(
      "Test points with this interferer",
      subtitle,
      ...collisionMap(row, own, other, "ocr_pct"),
    );
  }

  const choose = (row) => {
    controls.choose({ place: rows.indexOf(row) });
    controls.element.scrollIntoView({ block: "center" });
  };
  const maps = [controls.element, element("div.pair", served.element, harmed.element)];
  const note = element(
    "p.note",
    "The maps give means over the minutes that the two broadcasts share.",
  );
  addSection(
    "collisions",
    "Collisions",
    about,
    figure.element,
    maps,
    note,
    listing(headings, rows, choose),
  );
  await controls.choose();
  const axisTitle = "Reliability lost: BCR less OCR, mean over the served points (%)";
  return drawWorst(
    figure,
    "The worst collisions",
    "Who is harmed, and by whom",
    rows,
    "reliability_lost_pct",
    axisTitle,
    label,
  );
}

function collisionMap(collision, points, other, column) {
  const [own] = points;
  const unwrap = unwrapping([own.tx_lon, other.tx_lon, ...pluck(points, "rx_lon")]);
  const texts = points.map((point) =>
    lines(
      placeText(point.rx_lat, point.rx_lon),
      `BCR ${withUnit("bcr_pct", point.bcr_pct)}`,
      `OCR ${withUnit("ocr_pct", point.ocr_pct)}`,
    ),
  );
  const key = `${report.glossary[column].symbol} (%)`;
  const traces = [
    pointTrace(
      pluck(points, "rx_lon").map(unwrap),
      pluck(points, "rx_lat"),
      pluck(points, column),
      texts,
      RELIABILITY,
      key,
    ),
    transmitterTrace(`Wanted: ${collision.wanted}`, unwrap(own.tx_lon), own.tx_lat),
    transmitterTrace(
      `Interferer: ${collision.interfering}`,
      unwrap(other.tx_lon),
      other.tx_lat,
      "x",
      INK,
    ),
  ];
  const axes = axesAround(
    traces.flatMap(({ x }) => x),
    traces.flatMap(({ y }) => y),
  );
  return [[coastTrace("#8794a1"), ...traces], { height: 420, ...axes }];
}

function showInterference({ worst }) {
  const rows = rowsOf(worst).map(withEpoch);
  const figure = chart("worst-interference");
  const headings = {
    service: "Circuit or area",
    interferer: "Interferer",
    month: "Month",
    r12: "R12",
    hour_utc: "Time",
    frequency_mhz: "Frequency",
    grade: "Grade",
    point_count: "Points",
    sir_db: "Lowest S/I",
    required_sir_db: "Required S/I",
    bcr_pct: "Mean BCR",
    ocr_pct: "Mean OCR",
  };
  addSection("interference", "Interference", figure.element, listing(headings, rows));
  const label = (row) =>
    `${row.service} by ${row.interferer}, ${row.frequency_mhz} MHz, ${hourText(row.hour_utc)} UTC`;
  const axisTitle = "Reliability lost: BCR less OCR, mean over the points (%)";
  return drawWorst(
    figure,
    "The worst interference",
    "Each interferer taken alone",
    rows,
    "reliability_lost_pct",
    axisTitle,
    label,
  );
}
