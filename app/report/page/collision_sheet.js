// One collision on one page, to hand to the other side.

const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];

function collisionSheet(season) {
  const [served, harmed] = [chart("served"), chart("harmed")];
  const [top, bottom] = [element("div"), element("div")];
  const print = Object.assign(element("button.screen-only", "Print this page"), {
    onclick: () => {
      document.body.classList.add("sheet-alone");
      window.print();
    },
  });
  addEventListener("afterprint", () => document.body.classList.remove("sheet-alone"));

  async function draw(collision) {
    const pair = [collision.wanted_requirement, collision.interfering_requirement].map(season.row);
    const points = season.pointsOf(
      season.points[`${collision.interferer_id} ${collision.epoch_id}`],
    );
    fill(top, sheetSummary(collision), bothRows(season, pair));
    fill(bottom, worstBudget(season, collision), sheetFooting(season, collision));
    const subtitle = joined(
      `${pair[0].requirement} by ${pair[1].requirement}`,
      "means over the minutes that they share",
    );
    const map = (column) => collisionMap(season, pair, points, column);
    await served.draw("Test points without interference", subtitle, ...map("bcr_pct"));
    await harmed.draw("Test points with this interferer", subtitle, ...map("ocr_pct"));
  }

  const maps = element("div.pair", served.element, harmed.element);
  return { element: element("div.sheet", print, top, maps, bottom), draw };
}

function sheetSummary(row) {
  const twice =
    row.collision_kind === "booked twice" &&
    " The two rows share a site and a channel, so they may be one transmission that is booked twice.";
  return [
    element("h3", `${row.wanted} is harmed by ${row.interfering}`),
    element(
      "p",
      `In ${epochs.get(row.epoch_id).month} they are on the air together for up to ${row.overlap_minutes} minutes a day, on ${counted(row.overlap_days, "day")}. `,
      `Of the ${counted(row.served_points, "test point")} that the first would serve, the second spoils ${row.harmed_points}. `,
      `Reliability there falls by ${shown("reliability_lost_pct", row.reliability_lost_pct)} points on average, and ${wholeText(row.lost_point_minutes)} point-minutes are lost in all.`,
      twice,
    ),
  ];
}

function bothRows(season, pair) {
  const days = ({ weekdays }) =>
    weekdays.length === 7 ? "daily" : [...weekdays].map((day) => WEEKDAYS[day - 1]).join(" ");
  const antenna = (row) =>
    [
      `${row.power_kw} kW`,
      `antenna ${row.antenna_code}`,
      row.bearing_deg === null ? "non-directional" : `bearing ${row.bearing_deg}°`,
      row.slew_deg && `slew ${row.slew_deg}°`,
      row.design_khz && `designed for ${row.design_khz} kHz`,
    ]
      .filter(Boolean)
      .join(", ");
  const facts = {
    Requirement: (row) => joined(`${row.requirement}`, row.language),
    Broadcaster: (row) => season.coded(row, "broadcaster"),
    "Frequency manager": (row) => season.coded(row, "frequency_manager"),
    Administration: (row) => season.coded(row, "administration"),
    Channel: (row) => `${row.channel_khz} kHz, ${row.modulation.toUpperCase()}`,
    "On the air": (row) =>
      `${slotText(row)} UTC, ${days(row)}, ${row.first_day} to ${row.last_day}`,
    Site: (row) => `${season.coded(row, "site")}, ${placeText(...season.sites[row.site])}`,
    Transmitter: antenna,
    "CIRAF zones": (row) => row.zones,
    ...(season.party && {
      "Clear channels": (row) => clearText(season.party.clear[row.requirement]),
    }),
  };
  return table(
    ["", "Harmed", "Interferer"].map((text) => element("th", text)),
    Object.entries(facts).map(([title, fact]) =>
      element(
        "tr",
        element("td.quiet.name", title),
        pair.map((row) => element("td", fact(row) ?? "–")),
      ),
    ),
  );
}

function clearText(channels = []) {
  const clear = channels.filter(([, cost]) => cost === 0).map(([khz]) => khz);
  if (clear.length) return `${ascending(clear).join(", ")} kHz`;
  if (!channels.length) return "None in its band keeps its coverage below the HPF.";
  const costs = channels.map(([khz, cost]) => `${khz} kHz (${wholeText(cost)})`);
  return `None was found in its band. These lose the fewest point-minutes: ${costs.join(", ")}.`;
}

function collisionMap(season, [wanted, other], points, column) {
  const sites = [wanted, other].map((row) => season.sites[row.site][1]);
  const unwrap = unwrapping([...sites, ...pluck(points, "lon")]);
  const withInterferer = column === "ocr_pct";
  const plainPoints = points.filter((point) => !(withInterferer && point.harmed));
  const size = points.length > 100 ? 7 : points.length > 30 ? 9 : 13;
  const coloured = pointTrace(
    pluck(plainPoints, "lon").map(unwrap),
    pluck(plainPoints, "lat"),
    pluck(plainPoints, column),
    plainPoints.map(pointText),
    RELIABILITY,
    `Reliability, ${report.glossary[column].symbol} (%)`,
  );
  coloured.marker.size = size;
  const traces = [
    coloured,
    ...(withInterferer ? [harmedTrace(points, unwrap, size)] : []),
    siteTrace(season, "Wanted", wanted, unwrap, "triangle-up"),
    siteTrace(season, "Interferer", other, unwrap, "x"),
  ];
  const axes = axesAround(
    traces.flatMap(({ x }) => x),
    traces.flatMap(({ y }) => y),
  );
  return [[coastTrace("#8794a1"), ...traces], { height: 420, ...axes }];
}

function worstBudget(season, row) {
  const [zone, quadrant, lat, lon] = season.test_points[row.test_point];
  const time = [row.hour_utc, season.minute].map((part) => `${part}`.padStart(2, "0")).join(":");
  const decibels = (value, unit = "dB") =>
    value === null ? "none" : `${shown("sir_db", value)} ${unit}`;
  const steps = [
    ["Wanted signal at the receiver", decibels(row.receiver_power_dbw, "dBW")],
    ["Interfering signal at the receiver", decibels(row.unwanted_dbw, "dBW")],
    ["Allowance for the channel spacing", decibels(row.relative_protection_db)],
    ["Signal-to-interference ratio (S/I)", decibels(row.sir_db)],
    ["Required S/I", decibels(row.required_sir_db)],
    ["Margin", decibels(row.worst_margin_db)],
  ];
  const reliabilities = [
    ["Signal-to-noise ratio (S/N)", decibels(row.snr_db)],
    ["Required S/N", decibels(row.required_snr_db)],
    ["Reliability against noise alone (BCR)", withUnit("bcr_pct", row.bcr_pct)],
    ["Reliability against the interferer alone (ICR)", withUnit("icr_pct", row.icr_pct)],
    ["Overall reliability (OCR), the lower of the two", withUnit("ocr_pct", row.ocr_pct)],
    ["Reliability at which a point is served", `${season.service_time_pct} %`],
  ];
  const side = (pairs) =>
    table(
      null,
      pairs.map(([title, text]) => element("tr", element("td", title), element("td.number", text))),
    );
  return [
    element(
      "h4",
      `The worst point: test point ${row.test_point} in zone ${zone}${quadrant}, ${placeText(lat, lon)}, at ${time} UTC`,
    ),
    element("div.pair.budget", side(steps), side(reliabilities)),
  ];
}

function sheetFooting(season, row) {
  const { study, run_id, methods } = report.provenance;
  const clear =
    season.party &&
    "On a clear channel a row, with any others that continue its transmission, keeps its coverage and has no collision with others, if nobody else moves. ";
  return element(
    "p.note",
    clear,
    `Predicted by skywave with ITU-R P.533 (method ${methods[0]}) and P.842, for ${epochText(row)}. Study ${study}, run ${run_id}, fingerprint `,
    element("code", season.fingerprint),
    ".",
  );
}
