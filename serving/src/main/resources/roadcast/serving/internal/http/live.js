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
const CHOSEN = {name: 'Chosen link', color: '#1c2530', icon: 'emptyDiamond'};
const TARGET = byId('columns').dataset.target.replace(/^[a-z ]+$/, name => name[0].toUpperCase() + name.slice(1));
const KINDS = {storage: 'Storage', feed: 'Feed', model: 'Model', incident: 'Incident', congestion: 'Congestion expected',
  drift: 'Drift', stuck: 'Stuck sensor', silent: 'Silent sensor'};
const COLUMNS = [
  {title: 'Link', order: (a, b) => data.nodes[a].localeCompare(data.nodes[b], 'en', {numeric: true})},
  {title: heading(TARGET), of: () => live.values},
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
/** The day is named only where it is not the latest reading's. */
const when = time => clock(time) + (day(time) === day(live.times[0] ?? time) ? '' : ` on ${day(time)}`);
const withPageTimes = text => text.replace(/(?<=(?:since|before) )\d{4}-\d\d-\d\dT\d\d:\d\d(?::\d\d)?/g, when);
const count = (many, thing) => `${many.toLocaleString('en')} ${thing}${many === 1 ? '' : 's'}`;
const percent = share => Number.isFinite(share) ? `${Math.round(100 * share)}%` : '–';

/** All values of the target have the same decimals: those that give the model's usual error two digits. */
function rounded(value, more = 0) {
  const decimals = 1 - Math.floor(Math.log10(live.accuracy.validation.mae || 1));
  return Number.isFinite(value) ? value.toFixed(Math.min(6, Math.max(0, decimals)) + more) : '–';
}

const measured = value => data.unit ? `${rounded(value)} ${data.unit}` : rounded(value);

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
  fill('notes', [...past, ...live.notes.map(withPageTimes)], note => element('p', {className: 'note'}, note));
}

function showTrouble(text) {
  say('trouble', text);
  document.body.classList.toggle('outdated', text !== '');
}

function listAlerts(id, alerts) {
  // A silent sensor's message says since when already.
  const worded = alert => ({...alert, message: withPageTimes(alert.message),
    since: alert.opened && alert.kind !== 'silent' ? ` since ${when(alert.opened)}` : ''});
  fill(id, alerts.slice(0, MOST_ALERTS).map(worded), alert => {
    const node = data.nodes.indexOf(alert.nodes[0]);
    const title = KINDS[alert.kind] + (alert.nodes.length > 1 ? `, ${count(alert.nodes.length, 'link')}` : '');
    return element('li', {className: alert.kind},
      element('strong', {}, node < 0 ? title : linkTo(node, `alert ${alert.id}`, title)),
      `${alert.since}. ${alert.message}`);
  });
}

function showAlerts() {
  const silent = live.alerts.filter(alert => alert.kind === 'silent');
  const others = live.alerts.filter(alert => alert.kind !== 'silent');
  say('alert-count', others.length ? count(others.length, 'open alert') : silent.length ? 'No alerts about traffic' : 'No open alerts');
  listAlerts('alerts', others);
  byId('silence').hidden = silent.length === 0;
  say('silent-count', `${count(new Set(silent.flatMap(alert => alert.nodes)).size, 'sensor')} fell silent for an hour or more`);
  listAlerts('silent', silent);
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
      const cells = [linkTo(node, `link ${node}`, data.nodes[node]), rounded(value), ratio?.toFixed(2) ?? '–', [stateOf(ratio).name, swatch]];
      return Object.assign(row(cells), {ariaCurrent: current});
    });
  say('listed', nodes.length > MOST_ROWS
    ? `The first ${MOST_ROWS} of ${count(nodes.length, 'link')}. Sort or search to see others.` : `${count(nodes.length, 'link')}.`);
  COLUMNS.forEach((_, at) => {
    byId('columns').children[at].ariaSort = at !== sorting.column ? null : sorting.descending ? 'descending' : 'ascending';
  });
}

function comparison(relative) {
  if (!Number.isFinite(relative)) return '–';
  const gap = percent(Math.abs(1 - relative));
  return gap === '0%' ? 'The same error' : `${gap} ${relative < 1 ? 'less' : 'more'} error`;
}

function showAccuracy() {
  const {day: last, week, validation, reliability} = live.accuracy;
  fill('accuracy', [['Last day', last, 24], ['Last week', week, 168], ['Validation', validation]], ([name, errors, whole]) =>
    row([name + (errors.hours > 0 && errors.hours < whole ? ` (only ${count(errors.hours, 'hour')} scored)` : ''),
      rounded(errors.mae, 1), comparison(errors.relative_mae), percent((errors.coverage ?? NaN) / 100)]));
  byId('reliable').hidden = reliability.length === 0;
  fill('reliability', reliability, bin => row([percent(bin.forecast), percent(bin.observed), bin.count.toLocaleString('en')]));
}

function curveOptions() {
  const {times, readings, usual, forecast, lower, upper} = live.curve;
  return {
    grid: grid(30),
    legend: {...legend, data: ['Readings', 'Forecast', '90% interval', 'Usual']},
    tooltip: {trigger: 'axis', formatter: ([{dataIndex: at}]) => [clock(times[at]),
      at < readings.length ? `Reading: ${measured(readings[at])}`
        : `Forecast: ${measured(forecast[at])} (${rounded(lower[at])} to ${rounded(upper[at])})`,
      `Usual: ${measured(usual[at])}`].join('\n')},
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
  say('outlook', !Number.isFinite(forecast[at]) ? '' : `The forecast for ${clock(times[at])} is ${measured(forecast[at])}`
    + (lower.length ? `, and in 9 of 10 cases from ${rounded(lower[at])} to ${rounded(upper[at])}.` : '.'));
  if (drawCurve) drawCurve(); else drawCurve = chart('curve', curveOptions);
}

const mapView = () => ({
  title: heading('value'),
  values: live.values,
  describe: (value, node) => `${measured(value)}, ${stateOf(live.ratios[node]).name.toLowerCase()}`,
  colourOf: (_, node) => stateOf(live.ratios[node]).color,
  sizeOf: node => stateOf(live.ratios[node]).size,
  marked: node => node === live.curve.node,
  key: [...STATES, NO_READING, CHOSEN],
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
    const node = picked === null ? '' : `&node=${picked}`;
    const answer = await fetch(`live?step=${byId('step').value}${node}`, {signal: AbortSignal.timeout(PATIENCE_MS)});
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
  if (live.times.length) picked ??= live.curve.node;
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
