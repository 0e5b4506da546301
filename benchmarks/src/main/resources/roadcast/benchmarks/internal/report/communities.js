// Draws the report on link communities.
(() => {
  const {links, matrix, days, traces, budgets} = data;
  const GREY = '#c9d2da';
  const nameOf = one => links[one.link].name;
  const clock = times => xAxis('Time of day', {type: 'category', data: times, boundaryGap: false});
  const dots = (name, values) => ({type: 'scatter', name, data: values, symbolSize: 4, color: '#55626f'});
  const sizes = [];
  links.forEach(one => sizes[one.community] = (sizes[one.community] ?? 0) + 1);

  drawBudgets();
  drawMap();
  drawLagGain();
  drawMatrices();
  drawDay();
  if (byId('trace')) drawTrace();

  function drawBudgets() {
    const kept = {
      silent: true, symbol: 'none', data: [{xAxis: budgets.kept}], lineStyle: {color: '#55626f'},
      label: {formatter: `${budgets.kept} chosen`},
    };
    const curve = (name, values, color, more) =>
      line(name, values.map((value, at) => [at + 1, value]), {color, symbol: 'circle', symbolSize: 3, ...more});
    const frame = (id, title, series) => chart(id, () => ({
      tooltip: {trigger: 'axis'}, legend, grid: grid(52), yAxis: yAxis(title, {scale: true}), series,
      xAxis: xAxis('Monitors', {type: 'value', minInterval: 1, axisLine: {onZero: false}}),
    }));
    frame('budget-errors', heading('RMSE'), [
      curve('From the monitors', budgets.rmse, colour(0), {markLine: kept}),
      curve('Historical average', budgets.historical, '#8894a0'),
    ]);
    frame('budget-gains', 'Less RMSE (%)', [
      curve('Test', budgets.gain, colour(0), {markLine: kept}),
      curve('Validation', budgets.validation, colour(2)),
      curve('Random links, test', budgets.random, colour(1)),
    ]);
  }

  function drawLagGain() {
    const curve = (name, values, color) => line(name, values.map((value, percent) => [value, percent]), {color});
    chart('lag-gain', () => ({
      tooltip: {trigger: 'axis', axisPointer: {axis: 'y'}}, legend, grid: grid(52),
      xAxis: xAxis('Size of the correlation', {type: 'value'}), yAxis: yAxis('Pairs below it (%)'),
      series: [curve('At lag 0', data.lags.zero, colour(1)), curve('At the best lag', data.lags.best, colour(0))],
    }));
  }

  function drawMap() {
    const places = links.map(one => ({name: one.name, ...one.place}));
    const network = {places, joins: data.joins, points: links[0].place ? null : clusters()};
    const chosen = choice('map-link', ['All communities', ...links.map(one => one.name)], 0, () => draw());
    const roles = [
      {name: 'Leads it', color: colour(4), has: minutes => minutes < 0},
      {name: 'Moves with it', color: colour(2), has: minutes => minutes === 0},
      {name: 'Follows it', color: colour(0), has: minutes => minutes > 0},
    ];
    const alone = link => sizes[links[link].community] === 1;
    const watched = link => links[link].monitor === link && (budgets.kept > 0 || !alone(link));
    const community = link => `Community ${links[link].community}`;

    const overview = () => ({
      values: links.map(one => one.community),
      describe: (_, link) => community(link),
      colourOf: (own, link) => alone(link) ? GREY : colour(own),
      sizeOf: link => alone(link) ? 0.9 : 1,
      marked: watched,
      key: [{name: 'Alone', color: GREY}, {name: 'Coloured by community', color: colour(0)},
        {name: 'Monitored', color: '#55626f', icon: 'diamond'}],
      table: () => [['node', 'latitude', 'longitude', 'community', 'monitor'], ...links.map((one, link) =>
        [one.name, places[link].latitude, places[link].longitude, one.community, links[one.monitor].name])],
    });

    function around(at) {
      const pairs = new Map(links[at].partners.map(([link, correlation, minutes]) =>
        [link, {correlation, minutes, role: roles.find(role => role.has(minutes))}]));
      const story = ({role, minutes, correlation}) =>
        `\n${role.name}${minutes ? ` by ${number(Math.abs(minutes))} min` : ''}, correlation ${correlation}`;
      return {
        values: links.map((_, link) => link === at ? 1 : pairs.get(link)?.correlation ?? 0),
        describe: (_, link) => community(link) + (pairs.has(link) ? story(pairs.get(link)) : ''),
        colourOf: (_, link) => link === at ? '#1c2530' : pairs.get(link)?.role.color ?? GREY,
        sizeOf: link => 0.9 + (link === at ? 0.5 : Math.abs(pairs.get(link)?.correlation ?? 0)),
        marked: link => link === at,
        key: [{name: 'No strong pair shown', color: GREY}, ...roles, {name: 'Chosen', color: '#1c2530', icon: 'diamond'}],
        table: () => [['node', 'other', 'correlation', 'minutes_later'],
          ...links[at].partners.map(([link, ...figures]) => [links[at].name, links[link].name, ...figures])],
      };
    }

    const choose = link => { chosen.selectedIndex = link + 1; draw(); };
    const draw = roadMap('map', network, () => {
      const at = chosen.selectedIndex - 1;
      const playing = role => links[at].partners.filter(([, , minutes]) => role.has(minutes));
      byId('map-story').textContent = at < 0 ? 'Choose a link to see its strong pairs.'
        : `${links[at].name} is in community ${links[at].community}, `
          + (links[at].monitor === at ? 'and is monitored. '
            : `and is estimated ${budgets.kept ? 'mostly ' : ''}from ${links[links[at].monitor].name}. `)
          + roles.map(role => `${role.name}: ${playing(role).length}.`).join(' ');
      return at < 0 ? overview() : around(at);
    }, choose);
    draw.instance.getZr().on('click', event => event.target || choose(-1));
  }

  /** Each community as a sunflower around its most influential link, in rows. */
  function clusters() {
    const radius = size => Math.sqrt(size) + 1;
    const widest = 1.5 * Math.sqrt(sizes.reduce((sum, size) => sum + 4 * radius(size) ** 2, 0));
    let x = 0, y = 0, tallest = 0;
    const centres = sizes.map(radius).map(r => {
      if (x + 2 * r > widest) [x, y, tallest] = [0, y - tallest, 0];
      tallest = Math.max(tallest, 2 * r);
      x += 2 * r;
      return [x - r, y - tallest / 2];
    });
    const placed = sizes.map(() => 0);
    return links.map((one, link) => {
      const i = one.central ? 0 : ++placed[one.community];
      const [cx, cy] = centres[one.community];
      return [cx + Math.sqrt(i) * Math.cos(2.4 * i), cy + Math.sqrt(i) * Math.sin(2.4 * i)];
    });
  }

  function drawMatrices() {
    const bytes = text => Int8Array.from(atob(text), letter => letter.charCodeAt(0));
    const values = bytes(matrix.correlations), lags = bytes(matrix.lags);
    const size = matrix.links.length, cell = Math.ceil(1000 / size);
    const minutes = lag => `${number(lag * matrix.seconds / 60)} min`;
    // The scale ends where only a hundredth of the pairs lies beyond.
    const end = Math.max(1, values.map(Math.abs).sort()[Math.floor(0.99 * values.length)]);
    const share = value => Math.min(1, Math.abs(value) / end);
    const mix = (tone, amount) => echarts.color.lerp(amount, ['#fff', tone]);
    const correlationColour = value => mix(value < 0 ? '#b2182b' : '#08519c', share(value));
    const lagColour = lag => echarts.color.lerp(lag / Math.max(1, matrix.longest), ['#440154', '#31688e', '#35b779', '#e6a800']);
    const keyLags = [...new Set([0, 1, 2, 3].map(third => Math.round(third * matrix.longest / 3)))];
    paint('correlations', at => correlationColour(values[at]),
      [[-end, `${-end / 100} or less`], [0, '0'], [end, `${end / 100} or more`]].map(([value, label]) => [correlationColour(value), label]));
    paint('lags', at => mix(lagColour(lags[at]), share(values[at]) ** 2), keyLags.map(lag => [lagColour(lag), minutes(lag)]));

    function paint(id, colourAt, key) {
      const canvas = byId(id);
      canvas.width = canvas.height = size * cell;
      const pen = canvas.getContext('2d');
      const known = new Map();
      values.forEach((value, at) => {
        const kind = 256 * lags[at] + value;
        if (!known.has(kind)) known.set(kind, colourAt(at));
        pen.fillStyle = known.get(kind);
        pen.fillRect(at % size * cell, Math.floor(at / size) * cell, cell, cell);
      });
      pen.lineWidth = 2;
      const communities = matrix.links.map(link => links[link].community);
      new Set(communities).forEach(community => {
        const first = communities.indexOf(community), side = (communities.lastIndexOf(community) + 1 - first) * cell;
        pen.strokeRect(first * cell, first * cell, side, side);
      });
      key.forEach(([tone, label]) => {
        const swatch = document.createElement('span');
        swatch.className = 'swatch';
        swatch.style.background = tone;
        byId(`${id}-key`).append(swatch, label);
      });
      // A square for each pair would make an SVG of many megabytes, so it holds the picture.
      addSaving(canvas, () => {
        const side = canvas.clientHeight - 28;
        const {legend, series} = mapKey(key.map(([color, name]) => ({name, color, icon: 'rect'})));
        const name = at => links[matrix.links[at]].name;
        return {
          legend, series, xAxis: {show: false}, yAxis: {show: false},
          graphic: [{type: 'image', x: 14, style: {image: canvas.toDataURL(), width: side, height: side}}],
          table: () => [['leader', 'follower', 'correlation', 'minutes'], ...Array.from(values, (value, at) =>
            [name(Math.floor(at / size)), name(at % size), value / 100, lags[at] * matrix.seconds / 60])
            .filter(([leader, follower]) => leader !== follower)],
        };
      });
      canvas.addEventListener('pointermove', event => {
        const [row, column] = [event.offsetY, event.offsetX].map(offset =>
          Math.max(0, Math.min(size - 1, Math.floor(offset / canvas.clientWidth * size))));
        const at = row * size + column;
        byId('cell').textContent = row === column ? links[matrix.links[row]].name
          : `${links[matrix.links[row]].name}, then ${links[matrix.links[column]].name} after ${minutes(lags[at])}: ${values[at] / 100}`;
      });
    }
  }

  function drawDay() {
    byId('day-title').textContent = `${days.weekday} ${days.date}`;
    const chosen = choice('day-link', days.links.map(nameOf), 0, () => draws.forEach(draw => draw()));
    const frame = (id, series) => chart(id, () => ({
      tooltip: {trigger: 'axis'}, legend, grid: grid(52), xAxis: clock(days.times),
      yAxis: yAxis(id === 'day' || !days.multiplicative ? heading('') : '', {scale: true}),
      series: series(days.links[chosen.selectedIndex]),
    }));
    const joined = (trend, periodic) =>
      trend === null || periodic === null ? null : days.multiplicative ? trend * periodic : trend + periodic;
    const draws = [
      frame('day', day => [
        dots('Readings', day.readings),
        ...days.detrended ? [
          line('Trend', day.trend, {color: colour(0)}),
          line('With the periodic component', day.trend.map((trend, at) => joined(trend, day.periodic[at])),
            {color: colour(1), lineStyle: {width: 1}}),
        ] : [],
      ]),
      frame('residuals', day => [
        line('That day', day.residual, {color: '#8894a0', lineStyle: {width: 1}}),
        line(`Average of ${days.weekday}s`, day.average, {color: colour(2)}),
      ]),
    ];
  }

  function drawTrace() {
    byId('trace-title').textContent = `A test day, ${traces.date}`;
    const chosen = choice('trace-link', traces.links.map(nameOf), 0, () => draw());
    const source = choice('trace-source', traces.links[0].sources.map(one => one.name), 2, () => draw());
    const draw = chart('trace', () => {
      const trace = traces.links[chosen.selectedIndex];
      const {mean, lower, upper} = trace.sources[source.selectedIndex];
      return {
        tooltip: {trigger: 'axis'}, grid: grid(52), xAxis: clock(traces.times), yAxis: yAxis(heading(''), {scale: true}),
        legend: {...legend, data: ['Readings', 'Estimate', '90% interval']},
        series: [
          ...band('90% interval', lower, upper, colour(0)).map(part => ({...part, tooltip: {show: false}})),
          line('Estimate', mean, {color: colour(0)}),
          dots('Readings', trace.readings),
        ],
      };
    });
  }
})();
