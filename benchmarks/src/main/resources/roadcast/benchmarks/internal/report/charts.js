// What every page's script uses. Names reach a page only as text: on a canvas, or as textContent.
'use strict';
const byId = id => document.getElementById(id);
const data = JSON.parse(byId('data').textContent);
// Okabe and Ito's colours, which stay apart for colour-blind readers, and a few more.
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#d55e00', '#56b4e9', '#6a3d9a',
  '#8c6d31', '#7f7f7f', '#b2c224', '#1b2a6b', '#a50f15', '#000000', '#e7298a', '#17becf',
  '#00441b', '#bcbddc', '#fdbf9f'];
const colour = index => COLOURS[index % COLOURS.length];
const number = value => Number.isFinite(value) ? String(Number(value.toPrecision(4))) : '–';
const heading = title => !data.unit ? title : title ? `${title} (${data.unit})` : data.unit;
const amount = value => data.unit ? `${number(value)} ${data.unit}` : number(value);

/** Draws a chart now and whenever its size changes. Returns what draws it again. */
function chart(id, options) {
  const element = byId(id);
  if (!element) return () => {};
  const current = () => {
    const own = options(element.clientWidth, element.clientHeight);
    return {
      animation: false,
      color: COLOURS,
      aria: {enabled: true},
      textStyle: {fontFamily: getComputedStyle(element).fontFamily},
      ...own,
      tooltip: {renderMode: 'richText', confine: true, valueFormatter: number, ...own.tooltip},
    };
  };
  const bar = addSaving(element, current);
  const instance = echarts.init(element);
  const draw = () => instance.setOption(current(), true);
  draw();
  addEventListener('resize', () => { instance.resize(); draw(); });
  return Object.assign(draw, {instance, bar});
}

function choice(id, labels, selected, onChange) {
  const select = byId(id);
  labels.forEach(label => select.add(new Option(label)));
  select.selectedIndex = selected;
  select.addEventListener('change', onChange);
  return select;
}

const xAxis = (name, more) =>
  ({name, nameLocation: 'middle', nameGap: 28, axisLabel: {hideOverlap: true}, ...more});
const yAxis = (name, more) => ({type: 'value', name, nameTextStyle: {align: 'left'}, ...more});
const grid = bottom => ({left: 8, right: 20, top: 32, bottom, containLabel: true});
const legend = {bottom: 0, itemWidth: 16, itemHeight: 4, icon: 'rect'};
const line = (name, values, more) => ({type: 'line', name, symbol: 'none', data: values, ...more});

/** The two series that shade the space between two curves. */
function band(name, lower, upper, color) {
  const stacked = {stack: 'band', stackStrategy: 'all', lineStyle: {opacity: 0}, color};
  return [
    line('Lower bound', lower, {...stacked, savedAs: `${name}, lower bound`}),
    line(name, upper.map((value, at) => value === null ? null : value - lower[at]),
      {...stacked, areaStyle: {opacity: 0.2}, saved: upper, savedAs: `${name}, upper bound`}),
  ];
}

/** Places on the globe as points on a plane. */
function project(places) {
  const squeeze = Math.cos(places[0].latitude * Math.PI / 180);
  return places.map(place => [place.longitude * squeeze, place.latitude]);
}

/** Hidden axes that hold the points, at one scale in both directions, with a share to spare. */
function plane(width, height, points, margin = 0) {
  const box = {left: 10, top: 10, width: width - 20, height: height - 66};
  const extents = [0, 1].map(axis => points.reduce(
    ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])],
    [Infinity, -Infinity]));
  const [across, down] = extents.map(([low, high]) => high - low);
  const perPixel = (1 + margin) * Math.max(across / box.width, down / box.height, 1e-7);
  const axis = ([low, high], pixels) => ({
    show: false,
    min: (low + high - perPixel * pixels) / 2,
    max: (low + high + perPixel * pixels) / 2,
  });
  return {grid: box, xAxis: axis(extents[0], box.width), yAxis: axis(extents[1], box.height)};
}
