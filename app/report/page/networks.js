// A network on the map with its links' reliabilities, and through the day.

const LINK_COLOURS = [BLUE, ORANGE, GREEN, VERMILION, SKY, PURPLE];
const LINK_DASHES = ["dot", "dash", "dashdot"];

function showNetworks(data) {
  const map = chart("network-map");
  const day = chart("network-day", {
    plotly_click: ({ points: [point] }) => controls.choose({ hour_utc: point.x }),
  });
  const [about, tables] = [element("p.note"), element("div.pair")];
  const networks = rowsOf(data.networks).filter(({ network_id }) =>
    data.hours.network_id.includes(network_id),
  );
  const controls = pickers(
    [
      { name: "network", label: "Network", rows: () => networks },
      {
        ...MONTH,
        rows: (network) => rowsOf(data.hours, only(network, "network_id")).map(withEpoch),
      },
      R12,
      GRADE,
      HOUR,
    ],
    draw,
  );

  async function draw(chosen) {
    const match = only(chosen, "network_id", "epoch_id", "grade");
    const links = rowsOf(data.links, only(chosen, "network_id")).map((link) => {
      const hours = rowsOf(data.link_hours, { ...match, circuit_id: link.circuit_id });
      const [mean] = rowsOf(data.link_means, {
        ...only(chosen, "network_id", "grade"),
        circuit_id: link.circuit_id,
      });
      return { ...link, ...mean, hours, ...hours.find((hour) => hour.hour_utc === chosen.hour_utc) };
    });
    const [mean] = rowsOf(data.means, only(chosen, "network_id", "grade"));
    const time = `${hourText(chosen.hour_utc)} UTC`;
    const percent = (value) => withUnit("network_reliability_pct", value);
    fill(
      about,
      `From ${chosen.tx_station} to ${chosen.rx_station}, the network's reliability is ${percent(chosen.network_reliability_pct)} at ${time}. `,
      `Its mean over all the study's ${counted(mean.epoch_hour_count, "hour")} is ${percent(mean.mean_network_reliability_pct)}.`,
    );
    const linkHeadings = {
      circuit: "Link",
      tx_station: "From",
      rx_station: "To",
      distance_km: "Distance",
      frequency_mhz: "Best frequency",
      best_bcr_pct: "Its BCR",
      mean_best_bcr_pct: "Mean of all hours",
    };
    const routeHeadings = { route_stations: "Route", series_reliability_pct: "Mean reliability" };
    fill(
      tables,
      element("div", element("h4", `Links at ${time}`), listing(linkHeadings, links)),
      element(
        "div",
        element("h4", "Routes, over all hours and months"),
        listing(routeHeadings, rowsOf(data.routes, only(chosen, "network_id", "grade"))),
      ),
    );
    const subtitle = joined(chosen.network, epochText(chosen), gradeText(chosen.grade));
    const linkLines = links.map((link, at) =>
      hourlyLine(link.hours, "best_bcr_pct", link.circuit, {
        color: LINK_COLOURS[at % LINK_COLOURS.length],
        dash: LINK_DASHES[(at + Math.floor(at / LINK_COLOURS.length)) % LINK_DASHES.length],
        width: 1.4,
      }),
    );
    const whole = hourlyLine(rowsOf(data.hours, match), "network_reliability_pct", "Network", {
      color: INK,
      width: 3,
    });
    await Promise.all([
      map.draw(
        "Links on their best frequencies (schematic)",
        joined(subtitle, time),
        ...networkMap(links),
      ),
      day.draw("Reliability through the day", subtitle, [whole, ...linkLines], {
        height: 420,
        xaxis: hourAxis(),
        yaxis: percentAxis("Reliability"),
        showlegend: links.length <= 2 * LINK_COLOURS.length,
      }),
    ]);
  }

  addSection(
    "networks",
    "Networks",
    controls.element,
    about,
    element("div.pair", map.element, day.element),
    tables,
  );
  return controls.choose();
}

function networkMap(links) {
  const unwrap = unwrapping(links.flatMap((link) => [link.tx_lon, link.rx_lon]));
  const [traces, annotations, stations] = [[], [], new Map()];
  for (const link of links) {
    const [x, y] = bow(unwrap(link.tx_lon), link.tx_lat, unwrap(link.rx_lon), link.rx_lat);
    const band = Math.min(RELIABILITY_COLOURS.length - 1, Math.floor(link.best_bcr_pct / 10));
    const value = withUnit("best_bcr_pct", link.best_bcr_pct);
    const hovertext = lines(
      link.circuit,
      `${link.tx_station} to ${link.rx_station}`,
      `BCR ${value} on ${link.frequency_mhz} MHz`,
    );
    traces.push(
      { x, y, mode: "lines", line: { color: INK, width: 6 }, hoverinfo: "skip" },
      {
        x,
        y,
        mode: "lines",
        line: { color: RELIABILITY_COLOURS[band], width: 4.5 },
        hoverinfo: "text",
        hovertext,
      },
    );
    const [at, head] = [0.4, 0.7].map((along) => Math.round(along * (x.length - 1)));
    traces.push({
      x: x.slice(head - 1, head + 1),
      y: y.slice(head - 1, head + 1),
      mode: "markers",
      hoverinfo: "skip",
      marker: { symbol: "arrow", angleref: "previous", size: 16, color: INK },
    });
    annotations.push({
      x: x[at],
      y: y[at],
      text: plain(value),
      showarrow: false,
      bgcolor: "white",
      bordercolor: QUIET,
      font: { size: 10 },
    });
    stations.set(link.tx_station, [x[0], y[0]]).set(link.rx_station, [x.at(-1), y.at(-1)]);
  }
  const [x, y] = [0, 1].map((at) => pluck([...stations.values()], at));
  traces.push(
    {
      x,
      y,
      mode: "markers+text",
      hoverinfo: "skip",
      cliponaxis: false,
      text: [...stations.keys()].map((name) => plain(clipped(name ?? "", 24))),
      textposition: "top center",
      textfont: {
        weight: 600,
        shadow: "0 0 2px white, 0 0 2px white, 0 0 2px white, 0 0 2px white",
      },
      marker: { size: 11, color: "white", line: { color: INK, width: 2 } },
    },
    // The key to the lines' colours, which plotly draws only for markers.
    pointTrace([null], [null], [0], [""], RELIABILITY, "BCR (%)"),
  );
  const [lons, lats] = ["x", "y"].map((name) => traces.flatMap((trace) => trace[name]));
  return [
    [coastTrace("#9aa6b2"), ...traces],
    { height: 420, showlegend: false, annotations, ...axesAround(lons, lats) },
  ];
}

/** A link bows to its right, so that it hides neither its return nor a relay on its way. */
function bow(x0, y0, x1, y1) {
  const points = sequence(21, (at) => {
    const along = at / 20;
    const aside = 0.4 * along * (1 - along);
    return [x0 + (x1 - x0) * along + (y1 - y0) * aside, y0 + (y1 - y0) * along - (x1 - x0) * aside];
  });
  return [pluck(points, 0), pluck(points, 1)];
}
