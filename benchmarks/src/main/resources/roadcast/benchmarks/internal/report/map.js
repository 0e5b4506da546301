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

/**
 * Draws a link as a line to the right of its direction of travel, and any other node as a dot.
 * `view` gives each place's value, its description, and a colour for it or further options.
 */
function roadMap(id, {places, joins}, view, onPick) {
  const points = project(places);
  const squeeze = Math.cos(places[0].latitude * Math.PI / 180);
  const ends = places.map(({to_end: end}, node) => [-1, 1].map(side =>
    [points[node][0] + side * squeeze * (end?.east ?? 0), points[node][1] + side * (end?.north ?? 0)]));
  let shown = [[0, 100], [0, 100]];
  const draw = chart(id, (width, height) => {
    const {values, describe, colourOf, title, ...more} = view();
    const frame = plane(width, height, ends.flat(), 0.08);
    const radius = Math.max(1.5, Math.min(6, width / 8 / Math.sqrt(places.length)));
    const perPixel = (frame.xAxis.max - frame.xAxis.min) / frame.grid.width * (shown[0][1] - shown[0][0]) / 100;
    const shifts = fanOut(points, radius, perPixel);
    const place = ({dataIndex: node}, api) => {
      const paint = !Number.isFinite(values[node]) ? '#ccc' : colourOf?.(values[node]) ?? api.visual('color');
      const [[x1, y1], [x2, y2]] = ends[node].map(end => api.coord(end));
      const length = Math.hypot(x2 - x1, y2 - y1);
      if (length === 0) {
        return {type: 'circle', shape: {cx: x1 + shifts[node][0], cy: y1 + shifts[node][1], r: radius},
          style: {fill: paint, stroke: '#fff', lineWidth: 0.5}};
      }
      const [x, y] = [LANE * (y1 - y2) / length, LANE * (x2 - x1) / length];
      return {type: 'line', shape: {x1: x1 + x, y1: y1 + y, x2: x2 + x, y2: y2 + y},
        style: {stroke: paint, lineWidth: 1.3 * LANE, lineCap: 'round'}};
    };
    return {
      ...frame,
      ...more,
      dataZoom: ['xAxisIndex', 'yAxisIndex'].map((axis, at) => ({
        type: 'inside', [axis]: 0, filterMode: 'none', zoomOnMouseWheel: 'ctrl',
        start: shown[at][0], end: shown[at][1],
      })),
      tooltip: {formatter: ({dataIndex: node}) => `${places[node].name}\n${describe(values[node])}`},
      table: () => [['node', 'latitude', 'longitude', title],
        ...places.map((each, node) => [each.name, each.latitude, each.longitude, values[node]])],
      series: [
        {type: 'custom', renderItem: place, clip: true, progressive: 0, z: 3,
          data: points.map((point, node) => [...point, values[node]])},
        {type: 'lines', coordinateSystem: 'cartesian2d', silent: true, progressive: 0, z: 2,
          lineStyle: {color: '#b7c0c9', width: 2, opacity: 1},
          data: joins.map(pair => ({coords: pair.map(node => points[node])}))},
        {type: 'custom', renderItem: scaleBar, silent: true, z: 4, data: [points[0]]},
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
  draw.instance.on('click', {seriesIndex: 0}, ({dataIndex: node}) => onPick(node));
  return draw;
}
