// Draws the record CheckupCharts.
(() => {
  'use strict';
  const {coverage, profiles, network} = data;
  const scale = more => ({orient: 'horizontal', left: 'center', bottom: 0, formatter: number, ...more});
  const OBSERVED = {
    min: 0, max: 100, text: ['All observed', 'None'],
    inRange: {color: ['#7a1010', '#d55e00', '#f6c26b', '#dbe9f4']},
  };

  chart('coverage', width => ({
    grid: {...grid(44), top: 8},
    tooltip: {
      formatter: ({value: [column, row, percent]}) => [
        coverage.rows[row] + (coverage.nodes_per_row > 1 ? ' and the next' : ''),
        `From ${coverage.times[column]}`,
        `${percent}% observed`,
      ].join('\n'),
    },
    xAxis: {
      type: 'category', data: coverage.times,
      axisLabel: {
        // Each label starts at its column, and needs 150 pixels to its right.
        align: 'left', showMinLabel: true,
        interval: column => {
          const every = Math.ceil(coverage.times.length * 150 / (width - 80));
          return column % every === 0 && column + 0.8 * every <= coverage.times.length;
        },
      },
    },
    yAxis: {
      type: 'category', data: coverage.rows, inverse: true, axisTick: {show: false},
      axisLabel: {width: 90, overflow: 'truncate', interval: Math.floor(coverage.rows.length / 18)},
    },
    visualMap: scale(OBSERVED),
    columns: ['from', 'node', 'percent_observed'],
    series: [{
      type: 'heatmap', progressive: 0, emphasis: {disabled: true},
      data: coverage.percents.flatMap((cells, row) => cells.map((cell, column) => [column, row, cell])),
    }],
  }));

  const sorted = values => values.filter(Number.isFinite).sort((a, b) => a - b);
  const quantile = (values, share) => values[Math.round(share * (values.length - 1))] ?? null;
  const node = choice('profile-node', profiles.nodes.map(one => one.name), 0,
    () => drawProfiles.forEach(draw => draw()));
  const spreads = Object.fromEntries(['weekdays', 'weekends'].map(days => {
    const slots = profiles.times.map((_, slot) => sorted(profiles.nodes.map(one => one[days][slot])));
    return [days, [0.1, 0.5, 0.9].map(share => slots.map(values => quantile(values, share)))];
  }));
  const drawProfiles = Object.entries(spreads).map(([days, [low, median, high]]) => {
    if (!median.some(Number.isFinite)) {
      byId(days).parentElement.remove();
      return () => {};
    }
    return chart(days, width => {
      const own = profiles.nodes[node.selectedIndex];
      // Both kinds of day share a scale.
      const all = sorted([Object.values(spreads), own.weekdays, own.weekends].flat(3));
      const unit = 10 ** Math.floor(Math.log10((all.at(-1) - all[0]) / 2 || 1));
      const spread = 'Middle 80% of nodes';
      return {
        grid: grid(width < 420 ? 56 : 34),
        columns: ['series', 'time_of_day', heading(data.target)],
        legend: {
          ...legend, selectedMode: false,
          data: ['Chosen node', 'Median node', {name: spread, itemStyle: {opacity: 0.25}}],
        },
        tooltip: {
          trigger: 'axis',
          formatter: ([{dataIndex: at}]) => [
            profiles.times[at],
            `${own.name}: ${number(own[days][at])}`,
            `Median ${number(median[at])} (${number(low[at])} to ${number(high[at])})`,
          ].join('\n'),
        },
        xAxis: {
          type: 'category', data: profiles.times, boundaryGap: false,
          axisLabel: {interval: Math.ceil(profiles.times.length / 6) - 1},
        },
        yAxis: yAxis(heading(data.target), {
          min: unit * Math.floor(all[0] / unit), max: unit * Math.ceil(all.at(-1) / unit),
          axisLabel: {formatter: number},
        }),
        series: [
          ...band(spread, low, high, colour(0)),
          line('Median node', median, {color: colour(0)}),
          line('Chosen node', own[days], {color: colour(1)}),
        ],
      };
    });
  });

  if (!byId('network')) return;

  const means = sorted(network.nodes.map(one => one.mean));
  const [least, most] = [quantile(means, 0.02) ?? 0, quantile(means, 0.98) ?? 1];
  const kinds = [...new Set(network.nodes.flatMap(one => one.findings))];
  const colourings = [
    {
      name: heading(`Mean ${data.target}`), value: one => one.mean, min: least, max: most,
      text: [number(most), number(least)], inRange: {color: ['#440154', '#31688e', '#35b779', '#e5d726']},
    },
    {name: 'Share observed', value: one => one.observed, ...OBSERVED},
    ...kinds.map(kind => ({
      name: `Finding: ${kind}`, value: one => one.findings.includes(kind) ? 1 : 0, type: 'piecewise',
      pieces: [{value: 1, label: kind, color: colour(4)}, {value: 0, label: 'not', color: '#c9d2da'}],
    })),
  ];
  const colouring = choice('network-colour', colourings.map(one => one.name), 0, () => drawNetwork());
  const places = network.nodes.map(one => ({name: one.name, ...one.place}));
  const edges = network.nodes.flatMap((one, from) => one.targets.map(to => [from, to]));
  // Roads show how they meet, and edges between their middles would hide them.
  const showEdges = byId('network-edges');
  showEdges.checked = !places.some(place => place.to_end);
  showEdges.addEventListener('change', () => drawNetwork());
  const drawNetwork = roadMap('network', {places, points: network.located ? null : springs(network.nodes)}, () => {
    const {name, value, ...mapping} = colourings[colouring.selectedIndex];
    return {
      title: name,
      values: network.nodes.map(value),
      describe: (_, at) => {
        const one = network.nodes[at];
        return [`Mean ${amount(one.mean)}`, `${number(one.observed)}% observed`, ...one.findings].join('\n');
      },
      joins: showEdges.checked ? edges : [],
      visualMap: scale({...mapping, dimension: 2, seriesIndex: 0}),
    };
  });

  /** Fruchterman and Reingold's springs, from a spiral, so that a graph always looks the same. */
  function springs(nodes) {
    const at = nodes.map((_, i) => [Math.sqrt(i) * Math.cos(2.4 * i), Math.sqrt(i) * Math.sin(2.4 * i)]);
    const ROUNDS = 300;
    for (let round = 0; round < ROUNDS; round++) {
      // A pull to the centre keeps the components together.
      const force = at.map(([x, y]) => [-0.15 * x, -0.4 * y]);
      const push = (i, j, strength) => {
        const x = at[i][0] - at[j][0], y = at[i][1] - at[j][1];
        const factor = strength(x * x + y * y + 1e-6);
        force[i][0] += factor * x; force[i][1] += factor * y;
        force[j][0] -= factor * x; force[j][1] -= factor * y;
      };
      const apart = square => 1 / square, together = square => -0.3 * Math.sqrt(square);
      nodes.forEach((one, i) => {
        for (let j = 0; j < i; j++) push(i, j, apart);
        one.targets.forEach(j => push(i, j, together));
      });
      const longest = Math.sqrt(nodes.length) / 2 * (1 - round / ROUNDS) ** 2;
      force.forEach(([x, y], i) => {
        const share = Math.min(1, longest / Math.hypot(x, y, 1e-9));
        at[i] = [at[i][0] + share * x, at[i][1] + share * y];
      });
    }
    return at;
  }
})();
