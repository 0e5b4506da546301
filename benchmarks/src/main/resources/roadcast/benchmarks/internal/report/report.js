// Draws the record Charts.
(() => {
  'use strict';
  const models = data.models;
  const best = models.reduce((a, b) => b.mae < a.mae ? b : a);

  /** A grid with room below for as many rows as the names take. */
  function withLegend(names, width) {
    const pixels = names.reduce((sum, name) => sum + 40 + 7 * name.length, 0);
    return {legend, grid: grid(30 + 22 * Math.ceil(pixels / width))};
  }

  function lines(id, xName, labels, yName, values) {
    const series = models
      .map((model, index) => ({
        type: 'line', name: model.label, color: colour(index), data: values(model),
        symbol: 'circle', symbolSize: 4,
      }))
      .filter(line => line.data.length > 0);
    chart(id, width => ({
      ...withLegend(series.map(line => line.name), width),
      tooltip: {trigger: 'axis'},
      xAxis: xAxis(xName, {type: 'category', data: labels, boundaryGap: false}),
      yAxis: yAxis(yName, {scale: true}),
      series,
    }));
  }

  const count = (length, label) => Array.from({length}, (_, index) => label(index));
  lines('horizon', 'Ahead', data.leads, heading('MAE'), model => model.step_mae);
  lines('hours', 'Hour of the target', count(24, hour => `${hour}:00`), heading('MAE'),
    model => model.hour_mae);
  const epochs = count(Math.max(...models.map(model => model.loss.length)), epoch => epoch + 1);
  lines('loss', 'Epoch', epochs, 'Training loss', model => model.loss);
  lines('validation', 'Epoch', epochs, heading('Validation MAE'), model => model.validation_mae);

  const logSeconds = models.map(model => Math.log(model.fit_seconds)).filter(Number.isFinite);
  const isQuick = model => 2 * Math.log(model.fit_seconds) <= Math.min(...logSeconds) + Math.max(...logSeconds);
  chart('cost', width => ({
    ...withLegend(models.map(model => model.label), width),
    tooltip: {
      formatter: point =>
        `${point.seriesName}\nMAE ${amount(point.value[1])}, ${number(point.value[0])} s`,
    },
    xAxis: xAxis('Seconds to fit', {type: 'log'}),
    yAxis: yAxis(heading('MAE'), {scale: true, boundaryGap: ['10%', '10%']}),
    series: models.map((model, index) => ({
      type: 'scatter', name: model.label, color: colour(index), symbolSize: 13,
      data: Number.isFinite(model.fit_seconds) ? [[Math.max(model.fit_seconds, 0.001), model.mae]] : [],
      label: {show: true, position: isQuick(model) ? 'right' : 'left', formatter: () => model.label},
      labelLayout: {hideOverlap: true},
    })),
  }));

  /** One row of a PackedSeries, with null where a value is missing. A row that it lacks is empty. */
  function unpack(trace, row = 0, length = data.sample.times[0].length) {
    const bytes = atob(trace?.values ?? '');
    const size = trace ? (trace.high - trace.low) / 0xfffe : 0;
    // Further digits would only show the packing.
    const decimals = Math.max(0, Math.min(20, Math.floor(-Math.log10(size))));
    return count(Math.min(length, bytes.length / 2 - row * length), index => {
      const at = 2 * (row * length + index);
      const code = bytes.charCodeAt(at) << 8 | bytes.charCodeAt(at + 1);
      return code === 0xffff ? null : Number((trace.low + size * code).toFixed(decimals));
    });
  }

  /** Categories, not a time axis, so that days without readings take no room. */
  function timeAxis(step, width) {
    const times = data.sample.times[step]
      .map(seconds => new Date(1000 * seconds).toISOString().slice(0, 16).replace('T', ' '));
    const days = new Set(times.map(time => time.slice(0, 10))).size;
    const period = at => Math.floor(times[at].slice(11, 13) / (width < 600 ? 6 : 3));
    const startsPeriod = at => at > 0 && period(at) !== period(at - 1);
    return xAxis(`${times[0]} to ${times.at(-1)}`, {
      type: 'category', data: times, savedAs: 'time', axisTick: {show: false},
      axisLabel: {
        hideOverlap: true,
        interval: days > 2 ? 'auto' : startsPeriod,
        formatter: time => time.slice(days > 2 ? 5 : 11),
      },
    });
  }

  /** A reading between two gaps makes no line, so it gets a dot. */
  const observed = truth => line('Observed', truth, {
    color: '#1c2530', lineStyle: {width: 1.2}, symbol: 'circle', showAllSymbol: true,
    symbolSize: (_, {dataIndex: at}) => [truth[at - 1], truth[at + 1]].some(Number.isFinite) ? 0 : 3,
  });

  const labels = models.map(model => model.label);
  const steps = data.sample.steps;
  const traceModel = choice('trace-model', labels, models.indexOf(best), () => drawTrace());
  const traceNode = choice('trace-node', data.sample.nodes, 0, () => {
    drawTrace();
    drawDiagram();
  });
  const traceStep = choice('trace-step', steps.map(step => data.leads[step]),
    Math.floor((steps.length - 1) / 2), () => drawTrace());
  const drawTrace = chart('trace', width => {
    const step = traceStep.selectedIndex;
    const trace = models[traceModel.selectedIndex].traces[traceNode.selectedIndex];
    const [forecast, lower, upper] = count(3, which => unpack(trace, which * steps.length + step));
    const truth = unpack(data.sample.truth[traceNode.selectedIndex], step);
    const across = timeAxis(step, width);
    const times = across.data;
    const interval = `${byId('trace').dataset.level}% interval`;
    const own = colour(traceModel.selectedIndex);
    return {
      grid: grid(56),
      legend: {
        ...legend,
        selectedMode: false,
        data: ['Observed', 'Forecast', {name: interval, itemStyle: {opacity: 0.25}}],
      },
      tooltip: {
        trigger: 'axis',
        formatter: ([{dataIndex: at}]) => [
          times[at],
          `Observed ${number(truth[at])}`,
          `Forecast ${number(forecast[at])} (${number(lower[at])} to ${number(upper[at])})`,
        ].join('\n'),
      },
      xAxis: across,
      yAxis: yAxis(heading(''), {scale: true}),
      series: [
        ...band(interval, lower, upper, own),
        observed(truth),
        line('Forecast', forecast, {color: own}),
      ],
    };
  });

  const roads = data.roads;
  const drawDiagram = chart('diagram', () => {
    const diagram = roads.diagrams[traceNode.selectedIndex];
    const [flows, speeds] = [diagram.flow, diagram.speed].map(each => unpack(each, 0, 1e6));
    return {
      grid: grid(30),
      xAxis: xAxis(diagram.flow_title, {type: 'value'}),
      yAxis: yAxis(diagram.speed_title),
      series: [{
        type: 'scatter', name: traceNode.value, symbolSize: 5, itemStyle: {opacity: 0.35},
        data: flows.map((flow, at) => [flow, speeds[at]]).filter(point => !point.includes(null)),
      }],
    };
  });

  const WARM = ['#fde9a0', '#f6a04d', '#d1404a', '#6a176e', '#1b0c41'];
  const ahead = `${data.leads[steps[roads.step]]} ahead`;
  const overviewed = models.filter(model => Object.keys(model.overview).length > 0);

  if (roads.corridor.length > 0) {
    const along = series => roads.corridor.flatMap((stop, row) =>
      unpack(series[stop.node]).map((value, at) => [at, row, value]).filter(cell => cell[2] !== null));
    const readings = along(roads.truth).map(cell => cell[2]).sort((a, b) => a - b);
    const [min, max] = [0.01, 0.99].map(share => readings[Math.floor(share * readings.length)] ?? 0);
    const picture = (id, series) => chart(id, width => ({
      grid: {...grid(62), top: 8},
      tooltip: {formatter: ({name, value}) => `${roads.corridor[value[1]].name}\n${name}\n${amount(value[2])}`},
      columns: ['time', 'node', heading('value')],
      xAxis: timeAxis(roads.step, width),
      yAxis: {type: 'category', data: roads.corridor.map(stop => stop.name), axisTick: {show: false},
        axisLabel: {width: 70, overflow: 'truncate', interval: Math.ceil(roads.corridor.length / 22) - 1}},
      visualMap: {min, max, orient: 'horizontal', left: 'center', bottom: 0, itemHeight: 110,
        text: [amount(max), number(min)], inRange: {color: [...WARM].reverse()}},
      series: [{type: 'heatmap', progressive: 0, data: along(series())}],
    }));
    const corridorModel = choice('corridor-model', overviewed.map(model => model.label),
      overviewed.indexOf(best), () => drawCorridor());
    byId('corridor-title').textContent = `Forecast ${ahead}`;
    const drawCorridor = picture('corridor-forecast',
      () => overviewed[corridorModel.selectedIndex]?.overview ?? {});
    picture('corridor-truth', () => roads.truth);
  }

  if (roads.places.length === 0) return;

  // One scale for all models, which a few extreme nodes do not stretch.
  const errors = models.flatMap(model => model.node_mae).filter(Number.isFinite).sort((a, b) => a - b);
  const worst = errors[Math.floor(0.98 * (errors.length - 1))] || 1;
  const partsOf = model => new Set(model.parts).size;
  const divided = partsOf(best) > 1 ? best : models.find(model => partsOf(model) > 1) ?? best;
  const mapModel = choice('map-model', labels, models.indexOf(divided), () => {
    drawErrors();
    drawParts();
    drawLink();
  });
  const mapped = () => models[mapModel.selectedIndex];
  let picked = roads.places.findIndex(place => place.name === data.sample.nodes[0]);
  const pick = node => {
    picked = node;
    drawLink();
  };
  const drawErrors = roadMap('map-error', roads, () => ({
    title: heading('MAE'),
    values: mapped().node_mae,
    describe: mae => `MAE ${amount(mae)}`,
    visualMap: {
      min: 0, max: worst, seriesIndex: 0, dimension: 2, orient: 'horizontal', left: 'center', bottom: 0,
      text: [`${amount(Number(worst.toPrecision(2)))} or more`, '0'], formatter: number,
      inRange: {color: WARM},
    },
  }), pick);
  const drawParts = !byId('map-parts') ? () => {} : roadMap('map-parts', roads, () => {
    const parts = partsOf(mapped());
    byId('parts-title').textContent = parts > 1 ? `${parts} subgraphs` : 'The whole graph';
    return {title: 'part', values: mapped().parts, describe: part => `Subgraph ${part}`, colourOf: colour};
  }, pick);
  const drawLink = chart('link', width => {
    const name = roads.places[picked].name;
    const sampled = data.sample.nodes.indexOf(name);
    const [truth, forecast] = sampled < 0
      ? [roads.truth[picked], mapped().overview[picked]].map(series => unpack(series))
      : [data.sample.truth[sampled], mapped().traces[sampled]].map(series => unpack(series, roads.step));
    byId('link-title').textContent = forecast.length > 0
      ? `${name}, forecast ${ahead}`
      : `${name}: to stay small, this page does not hold its forecasts; evaluate --predictions writes them`;
    return {
      grid: grid(56),
      legend,
      tooltip: {trigger: 'axis'},
      xAxis: timeAxis(roads.step, width),
      yAxis: yAxis(heading(''), {scale: true}),
      series: [
        observed(truth),
        line('Forecast', forecast, {color: colour(mapModel.selectedIndex)}),
      ],
    };
  });
})();
