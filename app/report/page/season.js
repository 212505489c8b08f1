// A schedule's rows and test points, as the pages on collisions and coverage show them.

const wholeText = (number) => Math.round(number).toLocaleString("en");
const slotText = (row) => `${row.start_utc}-${row.stop_utc}`;

function seasonOf(section) {
  const rows = rowsOf(section.requirements);
  const byNumber = new Map(rows.map((row) => [row.requirement, row]));
  const names = new Map(
    rowsOf(section.names).map((row) => [`${row.code_kind} ${row.code}`, row.code_name]),
  );
  const name = (row, kind) => names.get(`${kind} ${row[kind]}`) ?? row[kind];
  const coded = (row, kind) =>
    name(row, kind) === row[kind] ? row[kind] : `${name(row, kind)} (${row[kind]})`;
  const parties = ["broadcaster", "site", "frequency_manager", "administration"];
  const station = (row) => [name(row, "broadcaster"), name(row, "site")].filter(Boolean).join(", ");
  return {
    ...section,
    rows,
    coded,
    row: (number) => byNumber.get(number),
    label: (row) => `${row.requirement} ${station(row)}`,
    words: (row) =>
      [row.requirement, row.channel_khz, slotText(row)]
        .concat(parties.map((kind) => coded(row, kind)))
        .join(" "),
    /** From the lists that collisions.py packed. */
    pointsOf: ([numbers, bcr, ocr, harmed] = [[]]) =>
      numbers.map((number, at) => {
        const [zone, quadrant, lat, lon] = section.test_points[number];
        const values = { bcr_pct: bcr[at], ocr_pct: ocr[at], harmed: harmed[at] === 1 };
        return { number, zone: `${zone}${quadrant}`, lat, lon, ...values };
      }),
  };
}

const pointText = (point) =>
  lines(
    `Test point ${point.number}, zone ${point.zone}`,
    placeText(point.lat, point.lon),
    `Reliability alone (BCR) ${point.bcr_pct} %`,
    `With interference (OCR) ${point.ocr_pct} %`,
  );

/** Test points that are all marked alike. */
const markedPoints = (name, points, unwrap, marker) => ({
  name,
  marker,
  x: pluck(points, "lon").map(unwrap),
  y: pluck(points, "lat"),
  hovertext: points.map(pointText),
  mode: "markers",
  hoverinfo: "text",
});

/** They differ from the others in shape as well as in colour, so that they show on any printer. */
function harmedTrace(points, unwrap, size) {
  const harmed = points.filter((point) => point.harmed);
  return markedPoints(`Harmed points: ${harmed.length}`, harmed, unwrap, {
    size,
    symbol: "diamond",
    color: VERMILION,
    line: { color: INK, width: 1 },
  });
}

function siteTrace(season, role, row, unwrap, symbol) {
  const [lat, lon] = season.sites[row.site];
  return transmitterTrace(`${role}: ${row.site}`, unwrap(lon), lat, symbol, INK);
}
