// Antennas' patterns in elevation and in azimuth.

const PATTERN_RANGE_DB = 30;

function showAntennas({ patterns }) {
  const [upward, around] = [chart("elevation-pattern"), chart("azimuth-pattern")];
  const peaks = element("div");
  const controls = pickers(
    [
      {
        name: "number",
        label: "Antenna",
        text: (number) => patterns[number].antenna,
        rows: () => patterns.map((pattern, number) => ({ ...pattern, number })),
      },
      { name: "frequency_mhz", label: "Frequency (MHz)", rows: ({ cuts }) => cuts },
    ],
    draw,
  );

  function draw(chosen) {
    const top = 5 * Math.ceil(highest(chosen.cuts.flatMap((cut) => cut.by_elevation)) / 5);
    const polar = (gains, more, radialaxis, angularaxis) => [
      [
        {
          type: "scatterpolar",
          mode: "lines",
          theta: [...gains.keys()],
          r: gains.map((gain) => Math.max(gain, top - PATTERN_RANGE_DB)),
          line: { color: BLUE, width: 2.5 },
          hoverinfo: "text",
          hovertext: gains.map((gain, at) => `${at}°: ${shown("tx_gain_dbi", gain)} dBi`),
        },
      ],
      {
        height: Math.min(380, 90 + upward.element.clientWidth * (more.sector ? 0.55 : 0.9)),
        margin: { l: 36, r: 36, t: 76, b: 36 },
        dragmode: false,
        polar: {
          ...more,
          radialaxis: { range: [top - PATTERN_RANGE_DB, top], dtick: 10, tick0: top, ...radialaxis },
          angularaxis: { dtick: 30, ...angularaxis },
        },
      },
    ];
    const subtitle = joined(chosen.antenna, `${chosen.frequency_mhz} MHz`);
    const overTheTop = { "120°": "60°", "150°": "30°", "180°": "0°" };
    const headings = {
      frequency_mhz: "Frequency",
      tx_gain_dbi: "Highest gain along the beam",
      elevation_deg: "At an elevation of",
    };
    const rows = chosen.cuts.map((cut) => ({ ...cut, tx_gain_dbi: cut.gain_dbi }));
    fill(peaks, listing(headings, rows, (row) => controls.choose(only(row, "frequency_mhz"))));
    return Promise.all([
      upward.draw(
        "Gain by elevation (dBi)",
        joined(subtitle, "the beam points to the right"),
        ...polar(chosen.by_elevation, { sector: [0, 180] }, {}, { labelalias: overTheTop }),
      ),
      around.draw(
        "Gain by azimuth (dBi)",
        joined(subtitle, `at an elevation of ${chosen.cut_at_deg}°`),
        ...polar(chosen.by_azimuth, {}, {}, { rotation: 90, direction: "clockwise" }),
      ),
    ]);
  }

  addSection(
    "antennas",
    "Antennas",
    controls.element,
    element("div.pair", upward.element, around.element),
    element("p.note", "These are the models' own gains, before any gain or loss that a study adds."),
    peaks,
  );
  return controls.choose();
}
