// The best few frequencies for a group of circuits, and what each further one adds.

function showFrequencySets({ sets, links }) {
  const [figure, about, ofSets, ofLinks] = [chart("set-sizes"), element("p.note"), element("div"), element("div")];
  const controls = pickers(
    [
      { name: "frequency_group", label: "Group of circuits", rows: () => rowsOf(sets) },
      { name: "set_size", label: "Number of frequencies" },
    ],
    draw,
  );

  function draw(chosen) {
    const own = rowsOf(sets, only(chosen, "frequency_group_id"));
    const circuits = rowsOf(links, only(chosen, "frequency_group_id", "set_size"));
    const percent = (name) => withUnit(name, chosen[name]);
    fill(
      about,
      `On ${chosen.set_frequencies_mhz} MHz the reliability is ${percent("set_reliability_pct")}, `,
      `against ${percent("all_listed_reliability_pct")} on all the listed frequencies. `,
      "It is the mean BCR over the circuits and all the run's hours, months and R12, ",
      "where each hour uses the set's best frequency up to the HPF.",
    );
    const headings = {
      set_frequencies_mhz: "Best frequencies (MHz)",
      set_reliability_pct: "Reliability",
      added_reliability_pct: "Added",
      worst_circuit: "Worst circuit",
      worst_link_reliability_pct: "Its reliability",
    };
    fill(ofSets, element("h4", "The best set of each size"), listing(headings, own, (row) => controls.choose(only(row, "set_size"))));
    fill(
      ofLinks,
      element("h4", `The circuits on ${chosen.set_frequencies_mhz} MHz, worst first`),
      listing({ circuit: "Circuit", grade: "Grade", link_reliability_pct: "Reliability" }, circuits),
    );
    const trace = (name, title, line) => ({
      x: pluck(own, "set_size"),
      y: pluck(own, name),
      name: title,
      mode: "lines+markers",
      line,
      hoverinfo: "text",
      hovertext: own.map((row) => lines(title, `${row.set_frequencies_mhz} MHz: ${withUnit(name, row[name])}`)),
    });
    return figure.draw(
      "What each further frequency adds",
      chosen.frequency_group,
      [
        { ...trace("all_listed_reliability_pct", "All the listed frequencies", { color: QUIET, dash: "dot" }), mode: "lines" },
        trace("set_reliability_pct", "Mean of the circuits", { color: BLUE, width: 2.5 }),
        trace("worst_link_reliability_pct", "Worst circuit", { color: VERMILION, dash: "dash" }),
      ],
      {
        xaxis: axis("Number of frequencies", { dtick: 1, fixedrange: true }),
        yaxis: percentAxis("Reliability"),
      },
    );
  }

  addSection("frequency_sets", "Best frequencies", controls.element, about, element("div.pair", figure.element, element("div", ofSets, ofLinks)));
  return controls.choose({ set_size: highest(rowsOf(sets, { frequency_group: sets.frequency_group[0] }).map((row) => row.set_size)) });
}
