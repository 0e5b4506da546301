// The live page. It asks the service for what it shows, and writes names only as textContent.

const POLL_MS = 2000;
const PATIENCE_MS = 10000;
const MOST_ROWS = data.map.places.length ? 15 : 100;
const MOST_ALERTS = 50;
// Blue and orange stay apart for the colour-blind; the worse states are darker, and wider too.
const STATES = data.congestion
  ? [{name: 'Free', below: data.slowing, color: '#62b0e2', size: 1},
    {name: 'Slowing', below: data.congested, color: '#e69f00', size: 1.2},
    {name: 'Congested', below: 3, color: '#c2301c', size: 1.45}, {name: 'Jammed', below: Infinity, color: '#3b0f3f', size: 1.7}]
  : [{name: 'Below usual', below: 0.7, color: '#08519c', size: 1.4}, {name: 'As usual', below: 1.3, color: '#62b0e2', size: 1},
    {name: 'Above usual', below: Infinity, color: '#d55e00', size: 1.4}];
const NO_READING = {name: 'No reading', color: '#ccc', size: 0.6};
const KINDS = {storage: 'Storage', feed: 'Feed', model: 'Model', incident: 'Incident', congestion: 'Congestion expected',
  drift: 'Drift', stuck: 'Stuck sensor', silent: 'Silent sensor'};
const COLUMNS = [
  {title: 'Link', order: (a, b) => data.nodes[a].localeCompare(data.nodes[b], 'en', {numeric: true})},
  {title: heading('Value'), of: () => live.values},
  {title: data.congestion ? 'Travel time index' : 'Times the usual', of: () => live.ratios},
];

let live = null;
let answered = null;
let picked = null;
let asked = 0;
let sorting = {column: 2, descending: true};
let drawMap = null;
let drawCurve = null;
const written = {};

const stateOf = ratio => ratio === null ? NO_READING : STATES.find(state => ratio < state.below);
const clock = time => time.slice(11, 16);
const day = time => new Date(`${time}Z`).toLocaleDateString('en-GB',
  {weekday: 'short', day: 'numeric', month: 'short', year: 'numeric', timeZone: 'UTC'});
const count = (many, thing) => `${many.toLocaleString('en')} ${thing}${many === 1 ? '' : 's'}`;
const percent = share => Number.isFinite(share) ? `${Math.round(100 * share)}%` : '–';

function length(seconds) {
  if (seconds < 120) return count(seconds, 'second');
  if (seconds < 7200) return count(Math.round(seconds / 60), 'minute');
  return seconds < 172800 ? count(Math.round(seconds / 360) / 10, 'hour') : count(Math.round(seconds / 8640) / 10, 'day');
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Text that is set again would be read aloud again. */
function say(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** Fills an element anew if its content has changed, and gives the focus back to the same button. */
function fill(id, content, make) {
  const text = JSON.stringify(content);
  if (written[id] === text) return;
  written[id] = text;
  const parent = byId(id);
  const focused = parent.contains(document.activeElement) ? document.activeElement.name : undefined;
  parent.replaceChildren(...content.map(make));
  if (focused === undefined) return;
  const buttons = [...parent.querySelectorAll('button')];
  (buttons.find(button => button.name === focused) ?? buttons[0])?.focus({preventScroll: true});
}

function pick(node) {
  picked = node;
  byId('picked').scrollIntoView({block: 'nearest'});
  refresh();
}

const linkTo = (node, name, text) => element('button', {className: 'link', name, onclick: () => pick(node)}, text);
const row = cells => element('tr', {}, ...cells.map(cell => element('td', {}, ...[cell].flat())));

function showHeadline() {
  const [latest] = live.times;
  const congested = live.ratios.filter(ratio => ratio >= data.congested).length;
  const step = Number(byId('step').value);
  const state = !data.congestion ? '' : step === 0
    ? ` ${congested} of ${count(data.nodes.length, 'link')} ${congested === 1 ? 'is' : 'are'} congested.`
    : ` Congestion is forecast on ${count(congested, 'link')} at ${latest && clock(live.times[step])}.`;
  say('headline', latest ? `Readings up to ${clock(latest)} on ${day(latest)}.${state}` : 'No readings have come yet.');
  const shown = !latest ? '' : step === 0 ? `Now, ${clock(latest)}`
    : `${clock(live.times[step])}, ${length(step * data.interval_seconds)} ahead`;
  say('shown', shown);
  byId('step').ariaValueText = shown;
  const past = live.replay === 'playing' ? ['This is a replay of recorded readings.']
    : live.behind && !live.replay ? ['These readings are days old, so this is not the traffic of today.'] : [];
  fill('notes', [...past, ...live.notes], note => element('p', {className: 'note'}, note));
}

function showTrouble(text) {
  say('trouble', text);
  document.body.classList.toggle('outdated', text !== '');
}

function showAlerts() {
  say('alert-count', live.alerts.length ? count(live.alerts.length, 'open alert') : 'No open alerts');
  fill('alerts', live.alerts.slice(0, MOST_ALERTS), alert => {
    const node = data.nodes.indexOf(alert.nodes[0]);
    const title = KINDS[alert.kind] + (alert.nodes.length > 1 ? `, ${count(alert.nodes.length, 'link')}` : '');
    return element('li', {className: alert.kind},
      element('strong', {}, node < 0 ? title : linkTo(node, `alert ${alert.id}`, title)),
      alert.opened ? ` since ${clock(alert.opened)}. ` : '. ', alert.message);
  });
}

function showList() {
  const {order, of} = COLUMNS[sorting.column];
  const values = of?.();
  const sign = sorting.descending ? -1 : 1;
  const wanted = byId('find').value.trim().toLowerCase();
  const nodes = [...data.nodes.keys()].filter(node => data.nodes[node].toLowerCase().includes(wanted))
    .sort((a, b) => order ? sign * order(a, b) : (values[a] === null) - (values[b] === null) || sign * (values[a] - values[b]));
  fill('rows', nodes.slice(0, MOST_ROWS).map(node => [node, live.values[node], live.ratios[node], node === live.curve.node]),
    ([node, value, ratio, current]) => {
      const swatch = element('span', {className: 'swatch'});
      swatch.style.background = stateOf(ratio).color;
      const cells = [linkTo(node, `link ${node}`, data.nodes[node]), number(value), ratio?.toFixed(2) ?? '–', [stateOf(ratio).name, swatch]];
      return Object.assign(row(cells), {ariaCurrent: current});
    });
  say('listed', nodes.length > MOST_ROWS
    ? `The first ${MOST_ROWS} of ${count(nodes.length, 'link')}. Sort or search to see others.` : `${count(nodes.length, 'link')}.`);
  COLUMNS.forEach((_, at) => {
    byId('columns').children[at].ariaSort = at !== sorting.column ? null : sorting.descending ? 'descending' : 'ascending';
  });
}

function showAccuracy() {
  const {day: last, week, validation, reliability} = live.accuracy;
  fill('accuracy', [['Last day', last], ['Last week', week], ['Validation', validation]], ([name, errors]) =>
    row([name + (errors === week && week.hours > 0 && week.hours < 96 ? ` (${week.hours} h)` : ''),
      number(errors.mae), percent(errors.relative_mae), percent((errors.coverage ?? NaN) / 100)]));
  byId('reliable').hidden = reliability.length === 0;
  fill('reliability', reliability, bin => row([percent(bin.forecast), percent(bin.observed), bin.count.toLocaleString('en')]));
}

function curveOptions() {
  const {times, readings, usual, forecast, lower, upper} = live.curve;
  return {
    grid: grid(30),
    legend: {...legend, data: ['Readings', 'Forecast', '90% interval', 'Usual']},
    tooltip: {trigger: 'axis', formatter: ([{dataIndex: at}]) => [clock(times[at]),
      at < readings.length ? `Reading: ${amount(readings[at])}`
        : `Forecast: ${amount(forecast[at])} (${number(lower[at])} to ${number(upper[at])})`,
      `Usual: ${amount(usual[at])}`].join('\n')},
    xAxis: xAxis('', {type: 'category', boundaryGap: false, data: times, axisLabel: {hideOverlap: true, formatter: clock}}),
    yAxis: yAxis(heading(''), {scale: true}),
    series: [
      ...band('90% interval', lower, upper, colour(0)),
      line('Usual', usual, {color: '#7f7f7f', lineStyle: {type: 'dotted'}}),
      line('Forecast', forecast, {color: colour(0), lineStyle: {type: 'dashed'}}),
      line('Readings', readings, {color: '#1c2530', symbol: 'circle', symbolSize: 3, showAllSymbol: true}),
    ],
  };
}

function showCurve() {
  const {node, times, forecast, lower, upper} = live.curve;
  const at = times.length - 1;
  say('picked', `Link ${data.nodes[node]}`);
  say('outlook', !Number.isFinite(forecast[at]) ? '' : `The forecast for ${clock(times[at])} is ${amount(forecast[at])}`
    + (lower.length ? `, and in 9 of 10 cases from ${number(lower[at])} to ${number(upper[at])}.` : '.'));
  if (drawCurve) drawCurve(); else drawCurve = chart('curve', curveOptions);
}

const mapView = () => ({
  title: heading('value'),
  values: live.values,
  describe: (value, node) => `${amount(value)}, ${stateOf(live.ratios[node]).name.toLowerCase()}`,
  colourOf: (_, node) => stateOf(live.ratios[node]).color,
  sizeOf: node => stateOf(live.ratios[node]).size,
  marked: node => node === live.curve.node,
  key: [...STATES, NO_READING],
});

/** A chart that is drawn again loses its tooltip, so that waits for a change. */
function changed(name, content) {
  const text = JSON.stringify(content);
  return written[name] !== text && Boolean(written[name] = text);
}

function show() {
  showHeadline();
  showTrouble(live.replay === 'ended' ? 'The replay has ended. These are its last readings.'
    : live.stale && live.times.length ? `The data is stale: no new readings have come for ${length(live.idle_seconds)}.` : '');
  showAlerts();
  showList();
  showAccuracy();
  if (changed('curve', live.curve)) showCurve();
  if (data.map.places.length && changed('map', [live.values, live.curve.node])) {
    if (drawMap) drawMap(); else drawMap = roadMap('map', data.map, mapView, pick);
  }
}

async function refresh() {
  const own = ++asked;
  let fresh;
  try {
    const answer = await fetch(`live?node=${picked ?? 0}&step=${byId('step').value}`, {signal: AbortSignal.timeout(PATIENCE_MS)});
    if (answer.status === 401) return location.reload();
    if (!answer.ok) throw new Error(answer.statusText);
    fresh = await answer.json();
  } catch {
    const since = answered ? ` What you see is from ${answered.toLocaleTimeString('en-GB')}.` : '';
    return showTrouble(`The service cannot be reached.${since} This page keeps trying.`);
  }
  if (own !== asked) return;
  if (fresh.digest !== data.digest) return location.reload();
  live = fresh;
  answered = new Date();
  if (picked === null && live.times.length) {
    picked = live.ratios.reduce((worst, ratio, node) => ratio > live.ratios[worst] ? node : worst, 0);
    return refresh();
  }
  show();
}

async function poll() {
  try {
    await refresh();
  } finally {
    setTimeout(poll, POLL_MS);
  }
}

byId('columns').append(...COLUMNS.map(({title}, column) => element('th', {scope: 'col'}, element('button', {className: 'link', onclick() {
  sorting = {column, descending: sorting.column === column ? !sorting.descending : column > 0};
  if (live) showList();
}}, title))), element('th', {scope: 'col'}, 'State'));
say('mae', heading('MAE'));
byId('step').addEventListener('input', refresh);
byId('find').addEventListener('input', () => live && showList());
poll();
