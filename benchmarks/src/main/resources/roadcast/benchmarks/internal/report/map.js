// A map of the network, with zoom and a scale.

/** Pixels between a road's middle and each of its directions. */
const LANE = 2.4;
const KM_PER_DEGREE = 111.2;

/** For places that would hide each other, a shift in pixels that sets them in a ring. */
function fanOut(points, radius, perPixel) {
  const groups = new Map();
  points.forEach((point, node) => {
    const cell = point.map(value => Math.round(value / perPixel / radius / 2));
    const near = [-1, 0, 1].flatMap(x => [-1, 0, 1].map(y => groups.get(`${cell[0] + x} ${cell[1] + y}`)))
      .find(group => group && Math.hypot(...point.map((value, axis) => value - points[group[0]][axis])) < radius * perPixel);
    if (near) near.push(node); else groups.set(groups.has(cell.join(' ')) ? node : cell.join(' '), [node]);
  });
  const shifts = points.map(() => [0, 0]);
  groups.forEach(group => group.length > 1 && group.forEach((node, at) => {
    const angle = 2 * Math.PI * (at / group.length + 1 / 8);
    shifts[node] = [radius * Math.cos(angle), radius * Math.sin(angle)];
  }));
  return shifts;
}

/** A bar of a round length, at the bottom left. */
function scaleBar({coordSys: box}, api) {
  const pixelsPerKm = api.size([1 / KM_PER_DEGREE, 0])[0];
  const most = box.width / 4 / pixelsPerKm;
  const km = [5, 2, 1].map(digit => digit * 10 ** Math.floor(Math.log10(most))).find(each => each <= most);
  const [x, y] = [box.x + 2, box.y + box.height - 2];
  const end = x + km * pixelsPerKm;
  return {type: 'group', children: [
    {type: 'polyline', shape: {points: [[x, y - 5], [x, y], [end, y], [end, y - 5]]},
      style: {stroke: '#1c2530', fill: 'none'}},
    {type: 'text', style: {x: x + 5, y: y - 17, fill: '#1c2530',
      text: km < 1 ? `${number(1000 * km)} m` : `${number(km)} km`}},
  ]};
}

/** The library's legend, for a list of {name, color, icon} that no series holds. */
const mapKey = entries => ({
  legend: {bottom: 0, selectedMode: false, data: entries.map(({name, icon}) => ({name, icon: icon ?? 'circle'}))},
  series: entries.map(({name, color}) => ({type: 'scatter', name, color, data: []})),
});

/**
 * Draws a link as a line to the right of its direction of travel, and any other node as a dot.
 * Places without coordinates need `points`, a layout of the caller's own, which has no scale.
 *
 * `view` returns what is drawn now. All but the first three are optional, and any other field is
 * an option of the chart.
 *   title, values           what the places' values are, and each one's
 *   describe(value, node)   its tooltip, below its name
 *   colourOf(value, node)   unless a `visualMap` gives the colours
 *   sizeOf(node)            1 is usual, and a larger place lies on top
 *   marked(node)            whether it gets a diamond
 *   key                     a legend, as `mapKey` takes it
 *   joins                   in place of the network's own
 */
function roadMap(id, {places, joins: sketch = [], points: layout}, view, onPick) {
  const points = layout ?? project(places);
  const squeeze = Math.cos((places[0].latitude ?? 0) * Math.PI / 180);
  const ends = places.map(({to_end: end}, node) => [-1, 1].map(side =>
    [points[node][0] + side * squeeze * (end?.east ?? 0), points[node][1] + side * (end?.north ?? 0)]));
  let shown = [[0, 100], [0, 100]];
  const draw = chart(id, (width, height) => {
    const {values, describe, colourOf, sizeOf, marked, key, title, joins = sketch, ...more} = view();
    const frame = plane(width, height, ends.flat(), 0.08);
    const radius = Math.max(1.5, Math.min(6, width / 8 / Math.sqrt(places.length)));
    // Roads that are crowded are drawn thinner, until zooming parts them.
    const share = () => (shown[0][1] - shown[0][0]) / 100;
    const lane = () => Math.max(1, Math.min(LANE, Math.min(width, height) / 14 / Math.sqrt(places.length) / share()));
    const shifts = fanOut(points, radius, (frame.xAxis.max - frame.xAxis.min) / frame.grid.width * share());
    const place = ({dataIndex: node}, api) => {
      const paint = !Number.isFinite(values[node]) ? '#ccc' : colourOf?.(values[node], node) ?? api.visual('color');
      const size = sizeOf?.(node) ?? 1;
      const [[x1, y1], [x2, y2]] = ends[node].map(end => api.coord(end));
      const length = Math.hypot(x2 - x1, y2 - y1);
      const [x, y] = length === 0 ? shifts[node] : [y1 - y2, x2 - x1].map(side => lane() * side / length);
      const [cx, cy] = [(x1 + x2) / 2 + x, (y1 + y2) / 2 + y];
      const children = [length === 0
        ? {type: 'circle', z2: size, shape: {cx, cy, r: size * radius}, style: {fill: paint, stroke: '#fff', lineWidth: 0.5}}
        : {type: 'line', z2: size, shape: {x1: x1 + x, y1: y1 + y, x2: x2 + x, y2: y2 + y},
          style: {stroke: paint, lineWidth: 1.3 * size * lane(), lineCap: 'round'}}];
      if (marked?.(node)) {
        const reach = Math.max(5, 1.6 * radius * Math.max(1, size));
        children.push({type: 'polygon', z2: 100, style: {fill: paint, stroke: '#1c2530'},
          shape: {points: [[cx, cy - reach], [cx + reach, cy], [cx, cy + reach], [cx - reach, cy]]}});
      }
      return {type: 'group', children};
    };
    const named = mapKey(key ?? []);
    return {
      ...frame,
      legend: {...named.legend, show: Boolean(key)},
      table: () => [['node', ...layout ? [] : ['latitude', 'longitude'], title], ...places.map((each, node) =>
        [each.name, ...layout ? [] : [each.latitude, each.longitude], values[node]])],
      ...more,
      dataZoom: ['xAxisIndex', 'yAxisIndex'].map((axis, at) => ({
        type: 'inside', [axis]: 0, filterMode: 'none', zoomOnMouseWheel: 'ctrl',
        start: shown[at][0], end: shown[at][1],
        // While there is nothing to move to, a finger scrolls the page.
        preventDefaultMouseMove: share() < 1,
      })),
      tooltip: {formatter: ({dataIndex: node}) => `${places[node].name}\n${describe(values[node], node)}`},
      series: [
        {type: 'custom', renderItem: place, clip: true, progressive: 0, z: 3,
          data: points.map((point, node) => [...point, values[node]])},
        {type: 'lines', coordinateSystem: 'cartesian2d', silent: true, progressive: 0, z: 2,
          lineStyle: {color: '#b7c0c9', width: joins.length > 2 * places.length ? 0.7 : 2, opacity: 1},
          data: joins.map(pair => ({coords: pair.map(node => points[node])}))},
        {type: 'custom', renderItem: scaleBar, silent: true, z: 4, data: layout ? [] : [points[0]]},
        ...named.series,
      ],
    };
  });
  const zoom = factor => {
    shown = shown.map(([start, end]) => {
      const half = Math.min(50, Math.max(0.05, (end - start) / factor / 2));
      const middle = Math.min(100 - half, Math.max(half, (start + end) / 2));
      return [middle - half, middle + half];
    });
    draw();
  };
  addButton(draw.bar, '+', 'Zoom in', () => zoom(2));
  addButton(draw.bar, '−', 'Zoom out', () => zoom(0.5));
  draw.instance.on('datazoom', () => {
    shown = draw.instance.getOption().dataZoom.map(axis => [axis.start, axis.end]);
  });
  draw.instance.on('click', {seriesIndex: 0}, ({dataIndex: node}) => onPick?.(node));
  // The library would keep every turn of the wheel from the page.
  byId(id).addEventListener('wheel', event => event.ctrlKey || event.stopPropagation(), true);
  return draw;
}
