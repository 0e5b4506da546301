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
      label: {show: true, position: 'top', formatter: () => model.label},
      labelLayout: {hideOverlap: true},
    })),
  }));

  /** One row of a Trace, with null where a value is missing. */
  function unpack(trace, row) {
    const bytes = atob(trace.values);
    const length = data.sample.times[0].length;
    return count(length, index => {
      const at = 2 * (row * length + index);
      const code = bytes.charCodeAt(at) << 8 | bytes.charCodeAt(at + 1);
      return code === 0xffff ? null : trace.low + (trace.high - trace.low) * code / 0xfffe;
    });
  }

  const labels = models.map(model => model.label);
  const steps = data.sample.steps;
  const traceModel = choice('trace-model', labels, models.indexOf(best), () => drawTrace());
  const traceNode = choice('trace-node', data.sample.nodes, 0, () => drawTrace());
  const traceStep = choice('trace-step', steps.map(step => data.leads[step]),
    Math.floor((steps.length - 1) / 2), () => drawTrace());
  const drawTrace = chart('trace', width => {
    const step = traceStep.selectedIndex;
    const trace = models[traceModel.selectedIndex].traces[traceNode.selectedIndex];
    const [forecast, lower, upper] = count(3, which => unpack(trace, which * steps.length + step));
    const truth = unpack(data.sample.truth[traceNode.selectedIndex], step);
    // Categories, not a time axis, so that days without readings take no room.
    const times = data.sample.times[step]
      .map(seconds => new Date(1000 * seconds).toISOString().slice(0, 16).replace('T', ' '));
    const days = new Set(times.map(time => time.slice(0, 10))).size;
    const period = at => Math.floor(times[at].slice(11, 13) / (width < 600 ? 6 : 3));
    const startsPeriod = at => at > 0 && period(at) !== period(at - 1);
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
      xAxis: xAxis(`${times[0]} to ${times.at(-1)}`, {
        type: 'category', data: times, boundaryGap: false, axisTick: {show: false},
        axisLabel: {
          hideOverlap: true,
          interval: days > 2 ? 'auto' : startsPeriod,
          formatter: time => time.slice(days > 2 ? 5 : 11),
        },
      }),
      yAxis: yAxis(heading(''), {scale: true}),
      series: [
        ...band(interval, lower, upper, own),
        line('Observed', truth, {color: '#1c2530', lineStyle: {width: 1.2}}),
        line('Forecast', forecast, {color: own}),
      ],
    };
  });

  if (data.places.length === 0) return;

  const points = project(data.places);

  function map(width, height, values, describe, style) {
    return {
      ...plane(width, height, points),
      tooltip: {formatter: point => `${data.places[point.dataIndex].name}\n${describe(point.value[2])}`},
      series: [{
        type: 'scatter', clip: false, progressive: 0, itemStyle: {opacity: 0.9, ...style},
        symbolSize: Math.max(3, Math.min(14, width / 4 / Math.sqrt(points.length))),
        data: points.map((point, node) => [...point, values[node]]),
      }],
    };
  }

  // One scale for all models, which a few extreme nodes do not stretch.
  const errors = models.flatMap(model => model.node_mae).filter(Number.isFinite).sort((a, b) => a - b);
  const worst = errors[Math.floor(0.98 * (errors.length - 1))] || 1;
  const partsOf = model => new Set(model.parts).size;
  const divided = partsOf(best) > 1 ? best : models.find(model => partsOf(model) > 1) ?? best;
  const mapModel = choice('map-model', labels, models.indexOf(divided), () => {
    drawErrors();
    drawParts();
  });
  const drawErrors = chart('map-error', (width, height) => ({
    ...map(width, height, models[mapModel.selectedIndex].node_mae,
      mae => `MAE ${amount(mae)}`, {color: '#ccc'}),
    visualMap: {
      min: 0, max: worst, dimension: 2, orient: 'horizontal', left: 'center', bottom: 0,
      text: [`${amount(Number(worst.toPrecision(2)))} or more`, '0'], formatter: number,
      inRange: {color: ['#fde9a0', '#f6a04d', '#d1404a', '#6a176e', '#1b0c41']},
    },
  }));
  const drawParts = chart('map-parts', (width, height) => {
    const model = models[mapModel.selectedIndex];
    const parts = partsOf(model);
    byId('parts-title').textContent = parts > 1 ? `${parts} parts` : 'One part';
    return map(width, height, model.parts, part => `Part ${part}`,
      {color: point => colour(point.value[2])});
  });
})();
