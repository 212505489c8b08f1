// One party's rows among their neighbours, and the coverage of each.

const NEIGHBOUR = "#b9c2cb";
const NEIGHBOURS_WITHIN_KHZ = 25;

async function showParty(season, party, collisions) {
  const own = new Set(party.own);
  const onTheAir = season.rows.filter((row) => row.status === "used");
  const ours = onTheAir.filter((row) => own.has(row.requirement));
  if (!ours.length) return;
  ours.sort((a, b) => a.channel_khz - b.channel_khz || a.start_utc - b.start_utc);
  const coverage = coverageMaps(season, party, ours);
  const timetable = timetableChart(season, party, collisions, onTheAir, ours, async (row) => {
    await coverage.controls.choose(only(row, "requirement"));
    document.getElementById("coverage").scrollIntoView();
  });
  addSection("timetable", "Time and frequency", timetable.elements);
  addSection("coverage", "Coverage", coverage.elements);
  await timetable.controls.choose();
  await coverage.controls.choose();
}

/** A slot's hours, in two pieces if it passes midnight. */
function piecesOf(row) {
  const [start, stop] = [row.start_utc, row.stop_utc].map(
    (time) => Number(time.slice(0, 2)) + time.slice(2) / 60,
  );
  const pieces = start < stop ? [[start, stop]] : [[start, 24], [0, stop]];
  return pieces.filter(([from, to]) => from < to).map(([from, to]) => ({ row, from, to }));
}

function timetableChart(season, party, collisions, onTheAir, ours, choose) {
  const own = new Set(party.own);
  const colliding = new Set(
    collisions.flatMap((row) => [row.wanted_requirement, row.interfering_requirement]),
  );
  const bandOf = ({ channel_khz: khz }) => {
    const band = party.bands.find(([low, high]) => low <= khz && khz <= high);
    if (band) return `${band[0]} to ${band[1]} kHz`;
    return `${Math.floor(khz / 1000)} MHz, outside the bands`;
  };
  const groups = [
    ["Neighbours", NEIGHBOUR, false, false],
    ["Neighbours in a collision with us", ORANGE, false, true],
    ["Our rows", BLUE, true, false],
    ["Our rows in a collision", VERMILION, true, true],
  ];
  const figure = chart("time-frequency", {
    plotly_click: ({ points: [{ customdata }] }) =>
      own.has(customdata) && choose(season.row(customdata)),
  });

  function draw({ band }) {
    const channels = pluck(ours.filter((row) => bandOf(row) === band), "channel_khz");
    const [low, high] = [
      lowest(channels) - NEIGHBOURS_WITHIN_KHZ,
      highest(channels) + NEIGHBOURS_WITHIN_KHZ,
    ];
    const near = onTheAir.filter((row) => low < row.channel_khz && row.channel_khz < high);
    const traces = groups.map(([name, color, isOwn, collides]) => {
      const pieces = near
        .filter(({ requirement: n }) => own.has(n) === isOwn && colliding.has(n) === collides)
        .flatMap(piecesOf);
      return {
        name,
        type: "bar",
        orientation: "h",
        base: pluck(pieces, "from"),
        x: pieces.map(({ from, to }) => to - from),
        y: pieces.map(({ row }) => row.channel_khz),
        // Ours are narrower, so that a neighbour on the same channel shows behind them.
        width: isOwn ? 2.8 : 4.8,
        marker: { color, line: { color: "white", width: 0.5 } },
        customdata: pieces.map(({ row }) => row.requirement),
        hoverinfo: "text",
        hovertext: pieces.map(({ row }) =>
          lines(
            season.label(row),
            `${row.channel_khz} kHz, ${slotText(row)} UTC, days ${row.weekdays}`,
            `Zones ${row.zones}`,
          ),
        ),
      };
    });
    return figure.draw("Our rows among their neighbours", band, traces, {
      height: Math.max(320, Math.min(1000, 150 + 2 * (high - low))),
      barmode: "overlay",
      showlegend: true,
      xaxis: axis("Time (h UTC)", { range: [0, 24], dtick: 2 }),
      yaxis: axis("Frequency (kHz)", { range: [low, high], tickformat: "d" }),
    });
  }

  const bands = () => ours.map((row) => ({ band: bandOf(row) }));
  const controls = pickers([{ name: "band", label: "Band", rows: bands }], draw);
  const note = element(
    "p.note",
    "Rows that overlap here may still be on different days, or too far apart to collide. Drag to zoom, and click one of our rows to see its coverage.",
  );
  return { controls, elements: [controls.element, figure.element, note] };
}

function coverageMaps(season, party, ours) {
  const [alone, together] = [chart("coverage-alone"), chart("coverage-together")];
  const text = (number) => {
    const row = season.row(number);
    return `${row.channel_khz} kHz, ${slotText(row)}: ${season.label(row)}`;
  };
  const choices = ours.flatMap(({ requirement }) =>
    [...epochs.keys()]
      .filter((epoch_id) => `${requirement} ${epoch_id}` in party.maps)
      .map((epoch_id) => withEpoch({ requirement, epoch_id })),
  );

  async function draw(choice) {
    const [key, row] = [`${choice.requirement} ${choice.epoch_id}`, season.row(choice.requirement)];
    const subtitle = joined(text(choice.requirement), epochText(choice));
    const map = (column) =>
      coverageMap(season, row, party.maps[key], season.pointsOf(party.points[key]), column);
    await alone.draw("Coverage without interference", subtitle, ...map("bcr_pct"));
    await together.draw("Coverage with all interferers", subtitle, ...map("ocr_pct"));
  }

  const requirement = { name: "requirement", label: "Requirement", text, rows: () => choices };
  const controls = pickers([requirement, MONTH, R12], draw);
  const note = element(
    "p.note",
    `The maps give the mean reliability over all the row's minutes, every 2° and in steps of 10 %. A test point is harmed if interference takes it below ${season.service_time_pct} % at some time when it would be served.`,
  );
  const maps = element("div.pair", alone.element, together.element);
  return { controls, elements: [controls.element, maps, note] };
}

function coverageMap(season, row, grid, points, column) {
  const middle = (grid.lons[0] + grid.lons.at(-1)) / 2;
  const unwrap = (lon) => middle + wrapped(lon - middle);
  const steps = grid[column].map((digits) => [...digits].map(Number));
  const cells = {
    type: "heatmap",
    x: grid.lons,
    y: grid.lats,
    z: steps.map((line) => line.map((step) => 10 * step + 5)),
    hoverinfo: "text",
    hovertext: steps.map((line, at) =>
      line.map((step, across) =>
        lines(
          placeText(grid.lats[at], wrapped(grid.lons[across])),
          `${10 * step} to ${10 * step + 10} %`,
        ),
      ),
    ),
    ...heatColours(RELIABILITY, `Reliability, ${report.glossary[column].symbol} (%)`),
  };
  const withInterference = column === "ocr_pct";
  const size = points.length > 100 ? 5 : 8;
  const unharmed = points.filter((point) => !(withInterference && point.harmed));
  const ring = { size: size - 1, color: "white", line: { color: INK, width: 1 } };
  const traces = [
    cells,
    coastTrace(QUIET),
    markedPoints("Test points", unharmed, unwrap, ring),
    ...(withInterference ? [harmedTrace(points, unwrap, size + 2)] : []),
    siteTrace(season, "Transmitter", row, unwrap, "triangle-up"),
  ];
  return [traces, { height: 480, ...mapAxes(grid.lons, grid.lats, 1, 1) }];
}
