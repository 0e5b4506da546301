// The charts of a sweep. The first trial is the winner.
'use strict';
const [winner, ...others] = data.trials;
const GROUPS = [
  {name: 'Paused', trials: others.filter(trial => !trial.complete), color: '#a9b3bd', size: 8},
  {name: 'Complete', trials: others.filter(trial => trial.complete), color: colour(0), size: 9},
  {name: 'Winner', trials: [winner], color: colour(4), size: 13},
].filter(group => group.trials.length > 0);

/** Where an axis ends, so that a few hopeless values do not flatten the rest; or undefined. */
function ceiling(values) {
  const sorted = [...values].sort((a, b) => a - b);
  const upper = sorted[Math.floor(0.75 * (sorted.length - 1))];
  const limit = Number(Math.max(upper + 3 * (upper - sorted[0]), 1.25 * sorted[0]).toPrecision(2));
  return sorted[sorted.length - 1] > limit ? limit : undefined;
}

const highest = ceiling(data.trials.map(trial => trial.score));
if (highest !== undefined) {
  byId('clipped').textContent = `Here and below, a triangle is a score above ${highest}.`;
}

/** The scores, against whatever `across` takes from a trial. */
function scores(axis, across, ...more) {
  return {
    grid: grid(54),
    legend: {bottom: 0, itemHeight: 10, data: GROUPS.map(group => group.name)},
    tooltip: {formatter: dot => dot.name},
    xAxis: axis,
    yAxis: yAxis(data.score, {scale: true, max: highest}),
    series: [...more, ...GROUPS.map(group => ({
      type: 'scatter',
      name: group.name,
      color: group.color,
      symbolSize: group.size,
      data: group.trials.map(trial => ({
        name: `Trial ${trial.trial}: ${number(trial.score)}`,
        value: [across(trial), trial.score > highest ? highest : trial.score],
        symbol: trial.score > highest ? 'triangle' : 'circle',
      })),
    }))],
  };
}

chart('progress', () => {
  const end = data.trials.reduce((latest, trial) => Math.max(latest, trial.seconds), 0);
  const [unit, seconds] = end > 10800 ? ['Hours', 3600] : end > 180 ? ['Minutes', 60] : ['Seconds', 1];
  let best = highest ?? Infinity;
  const steps = data.trials.filter(trial => trial.complete)
    .sort((a, b) => a.seconds - b.seconds)
    .map(trial => [trial.seconds / seconds, best = Math.min(best, trial.score)]);
  return scores(xAxis(unit, {type: 'value'}), trial => trial.seconds / seconds,
    line('Best so far', [...steps, [end / seconds, best]], {step: 'end', color: colour(0)}));
});

data.axes.forEach((axis, index) => chart(`setting-${index}`, () => {
  const range = axis.log ? {type: 'log', logBase: axis.whole ? 2 : 10}
    : {type: 'value', scale: true, minInterval: axis.whole ? 1 : 0};
  const shape = axis.choices.length > 0 ? {type: 'category', data: axis.choices} : range;
  return scores(xAxis('', shape), trial => trial.point[index]);
}));

chart('curves', () => ({
  grid: grid(54),
  legend: {...legend, data: GROUPS.map(group => group.name)},
  tooltip: {formatter: dot => `${dot.name}, epoch ${dot.value[0]}: ${number(dot.value[1])}`},
  xAxis: xAxis('Epoch', {type: 'value', min: 1, minInterval: 1}),
  yAxis: yAxis(heading('Validation MAE'),
    {scale: true, max: ceiling(data.trials.flatMap(trial => trial.curve.slice(0, 1)))}),
  series: GROUPS.flatMap(group => group.trials.map(trial => line(group.name,
    trial.curve.map((error, at) => ({name: `Trial ${trial.trial}`, value: [at + 1, error]})),
    {color: group.color, symbol: 'circle', symbolSize: 5, lineStyle: {width: trial === winner ? 3 : 1}}))),
}));
