// Draws the record PartitionCharts.
(() => {
  'use strict';
  const {parts, histogram, places, examples, matrix} = data;
  const [REAL, NULL] = [{name: 'Measured', color: colour(0)}, {name: 'If independent', color: colour(1)}];

  chart('ratios', () => ({
    grid: grid(52),
    legend,
    tooltip: {trigger: 'axis'},
    xAxis: xAxis('Subgraph (nodes), largest first',
      {type: 'category', data: parts.map(part => `${part.number} (${part.nodes})`)}),
    yAxis: yAxis('Stationarity ratio', {scale: true, max: 1}),
    series: [
      {...REAL, type: 'scatter', symbolSize: 9, data: parts.map(part => part.ratio)},
      {...NULL, type: 'scatter', symbolSize: 9, symbol: 'diamond', data: parts.map(part => part.independent)},
    ],
  }));

  chart('histogram', () => {
    const {ratios, independent} = histogram;
    const first = ratios.findIndex((count, bin) => count + independent[bin] > 0);
    const edge = bin => (bin / ratios.length).toFixed(2);
    return {
      grid: grid(52),
      legend,
      tooltip: {trigger: 'axis'},
      xAxis: xAxis('Stationarity ratio',
        {type: 'category', data: ratios.map((_, bin) => `${edge(bin)}–${edge(bin + 1)}`).slice(first)}),
      yAxis: yAxis('Components', {minInterval: 1}),
      series: [
        {...REAL, type: 'bar', barGap: 0, data: ratios.slice(first)},
        {...NULL, type: 'bar', data: independent.slice(first)},
      ],
    };
  });

  const labels = examples.map(one => `Component ${one.number}, ${one.size} nodes`);
  const shown = examples.length ? choice('shown', ['The subgraphs', ...labels], 0, () => drawPlaces()) : null;
  const network = {places: places.map(one => ({name: one.name, ...one.place})), joins: data.joins};
  const drawPlaces = places.length > 0 && roadMap('places', network, () => {
    const active = shown?.selectedIndex ? new Set(examples[shown.selectedIndex - 1].nodes) : null;
    const describe = (_, at) => `Subgraph ${places[at].part}`;
    if (!active) return {title: 'part', values: places.map(one => one.part), describe, colourOf: colour};
    const values = places.map(one => active.has(one.node) ? 1 : 0);
    return {
      title: `in_component_${examples[shown.selectedIndex - 1].number}`, values, describe,
      colourOf: within => within ? colour(4) : '#d5dae0', sizeOf: at => 1 + 0.2 * values[at],
    };
  });

  chart('dtw', () => {
    const {names, distances} = matrix;
    const cells = distances.flatMap((row, y) => row.flatMap((distance, x) =>
      Number.isFinite(distance) ? [[x, y, distance], [y, x, distance]] : []));
    const sorted = cells.map(cell => cell[2]).sort((a, b) => a - b);
    const [min, max] = [0, 0.98].map(share => sorted[Math.floor(share * sorted.length)] ?? share);
    const axis = {type: 'category', data: names, axisLabel: {width: 70, overflow: 'truncate'}};
    const frames = [...new Set(matrix.parts)].map(part =>
      [matrix.parts.indexOf(part), matrix.parts.lastIndexOf(part)]);
    return {
      grid: {...grid(84), top: 8},
      tooltip: {
        formatter: ({value: [x, y, distance]}) =>
          [...[y, x].map(at => `${names[at]}, cluster ${matrix.parts[at]}`), `Distance ${distance}`].join('\n'),
      },
      table: () => [['node', 'other', 'distance'], ...cells.map(([x, y, distance]) => [names[y], names[x], distance])],
      xAxis: axis,
      yAxis: {...axis, inverse: true},
      dataZoom: [{
        xAxisIndex: 0, yAxisIndex: 0, startValue: 0, endValue: Math.min(names.length, 80) - 1,
        filterMode: 'weakFilter', bottom: 48, height: 20, showDetail: false, showDataShadow: false,
      }],
      visualMap: {
        seriesIndex: 0, min, max, orient: 'horizontal', left: 'center', bottom: 0,
        text: [`Unlike, ${number(max)}`, `Alike, ${number(min)}`],
        inRange: {color: ['#08306b', '#4292c6', '#f2f7fc']},
      },
      series: [
        {type: 'heatmap', progressive: 0, emphasis: {disabled: true}, data: [...cells, ...names.map((_, at) => [at, at, 0])]},
        {
          type: 'custom', silent: true, clip: true, z: 5, data: frames, encode: {x: [0, 1], y: [0, 1]},
          renderItem: (_, api) => {
            const [from, to] = [0, 1].map(end => api.coord([api.value(end), api.value(end)]));
            const [across, down] = api.size([1, 1]);
            return {
              type: 'rect',
              shape: {
                x: from[0] - across / 2, y: from[1] - down / 2,
                width: to[0] - from[0] + across, height: to[1] - from[1] + down,
              },
              style: {fill: 'none', stroke: colour(1), lineWidth: 2},
            };
          },
        },
      ],
    };
  });
})();
