// A schedule's collisions, and the worst of a study's named interferers.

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

const KINDS = {
  others: "With others",
  "own organisation": "Within one organisation",
  "booked twice": "Booked twice",
};

async function showCollisions(section) {
  const season = seasonOf(section);
  const own = new Set(section.party?.own);
  const rows = rowsOf(section.listed).map((row) => {
    const [wanted, other] = [row.wanted_requirement, row.interfering_requirement].map(season.row);
    return {
      ...withEpoch(row),
      wanted: season.label(wanted),
      wanted_frequency_khz: wanted.channel_khz,
      wanted_slot_utc: slotText(wanted),
      wanted_zones: wanted.zones,
      interfering: season.label(other),
      interfering_frequency_khz: other.channel_khz,
      interfering_slot_utc: slotText(other),
      words: [wanted, other].map(season.words).join(" ").toLowerCase(),
    };
  });
  const statuses = pluck(
    season.rows.filter((row) => !section.party || own.has(row.requirement)),
    "status",
  );
  const tally = distinct(statuses).map(
    (status) => `${wholeText(statuses.filter((its) => its === status).length)} ${status}`,
  );
  const about = element(
    "p.note",
    `Requirements: ${tally.join(", ")}. ${counted(rows.length, "collision")}, in each of which one broadcast alone spoils a test point that another would serve. A point-minute is one minute of reception lost at one test point.`,
  );
  if (!rows.length) addSection("collisions", "Collisions", about);
  else await listCollisions(season, rows, about, section.party && own);
  if (section.party) await showParty(season, section.party, rows);
}

async function listCollisions(season, rows, about, own) {
  const [figure, sheet] = [chart("worst-collisions"), collisionSheet(season)];
  const headings = {
    lost_point_minutes: "Reception lost in all",
    wanted: "Harmed",
    wanted_frequency_khz: "On",
    wanted_slot_utc: "UTC",
    wanted_zones: "Zones",
    interfering: "By",
    interfering_frequency_khz: "On",
    interfering_slot_utc: "UTC",
    collision_kind: "Kind",
    ...(epochs.size > 1 && { month: "Month", r12: "R12" }),
    overlap_minutes: "Overlap a day",
    harmed_points: "Points harmed",
    worst_margin_db: "Worst margin",
    reliability_lost_pct: "Reliability lost",
  };
  const each = (values, test) =>
    Object.fromEntries(values.map(([value, text]) => [text, (row) => test(row, value)]));
  const filters = {
    Kind: each(Object.entries(KINDS), (row, kind) => row.collision_kind === kind),
    ...(own && {
      Side: {
        "We are harmed": (row) => own.has(row.wanted_requirement),
        "We cause harm": (row) => own.has(row.interfering_requirement),
      },
    }),
    ...(epochs.size > 1 && {
      Month: each(
        [...epochs.keys()].map((epoch_id) => [epoch_id, epochText({ epoch_id })]),
        (row, id) => row.epoch_id === id,
      ),
    }),
  };
  const list = finder("collision", headings, rows, filters, async (row) => {
    await sheet.draw(row);
    sheet.element.scrollIntoView();
  });
  const hint = element("p.note.screen-only", "Click a heading to sort, or a row to see its page.");
  addSection("collisions", "Collisions", about, figure.element, hint, list);
  addSection("sheet", "One collision", sheet.element);
  await sheet.draw(rows[0]);
  const short = (number) => `${number} ${season.row(number).broadcaster ?? ""}`.trim();
  const label = (row) =>
    `${short(row.wanted_requirement)} by ${short(row.interfering_requirement)}, ${row.wanted_frequency_khz} kHz`;
  return drawWorst(
    figure,
    "The costliest collisions",
    "Who is harmed, and by whom",
    rows,
    "lost_point_minutes",
    "Reception lost in the month (point-minutes)",
    label,
  );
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
