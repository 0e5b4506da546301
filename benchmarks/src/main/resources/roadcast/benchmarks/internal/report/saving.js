// Saves a chart as SVG, and its data as CSV.

function download(name, type, text) {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], {type}));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/** A cell that a spreadsheet takes for text, unless it is a number. */
function csvCell(value) {
  if (typeof value === 'number') return Number.isFinite(value) ? String(Number(value.toPrecision(9))) : '';
  if (value === null || value === undefined || value === 'NaN') return '';
  const text = String(value).replace(/^(?=\s*[=+\-@]|[\t\r])/, "'");
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * A chart's own `table`, or else a row for each point of each series. Its `columns` name those that
 * the axes do not, and without 'series' among them the series' names are left out.
 */
function rowsOf(options) {
  if (options.table) return options.table();
  const [across, up] = [options.xAxis, options.yAxis].map(axis => [axis].flat()[0] ?? {});
  const label = (axis, value) => axis.data?.[value] ?? value;
  const rows = [options.series].flat().flatMap(series =>
    (series.saved ?? series.data ?? []).map((item, at) => {
      const value = item?.value ?? item?.coords?.flat() ?? item;
      const [x, y, ...more] = Array.isArray(value) ? value : up.data ? [value, at] : [at, value];
      return [series.savedAs ?? series.name ?? '', label(across, x), label(up, y), ...more];
    }));
  if (options.columns) {
    return [options.columns, ...options.columns[0] === 'series' ? rows : rows.map(row => row.slice(1))];
  }
  const width = rows.reduce((most, row) => Math.max(most, row.length), 3);
  const more = Array.from({length: width - 3}, (_, at) => `value_${at + 1}`);
  return [['series', across.savedAs ?? (across.name || 'x'), up.name || 'value', ...more], ...rows];
}

const csvOf = options => rowsOf(options).map(row => `${row.map(csvCell).join(',')}\n`).join('');

function svgOf(options, width, height) {
  const copy = echarts.init(null, null, {renderer: 'svg', ssr: true, width, height});
  // The library does not escape the quotes that a font's name may need.
  copy.setOption({...options, backgroundColor: '#fff', textStyle: {fontFamily: 'sans-serif'}});
  const text = copy.renderToSVGString();
  copy.dispose();
  return text;
}

function addButton(bar, text, label, action) {
  const button = bar.appendChild(document.createElement('button'));
  button.textContent = text;
  button.title = button.ariaLabel = label;
  button.addEventListener('click', action);
}

/** Puts a bar of buttons below a chart, and returns it. */
function addSaving(element, options) {
  const frame = document.createElement('figure');
  const bar = document.createElement('div');
  bar.className = 'tools';
  element.replaceWith(frame);
  frame.append(element, bar);
  addButton(bar, 'SVG', 'Save this chart as SVG', () => download(`${element.id}.svg`,
    'image/svg+xml', svgOf(options(), element.clientWidth, element.clientHeight)));
  addButton(bar, 'CSV', 'Save its data as CSV',
    () => download(`${element.id}.csv`, 'text/csv', csvOf(options())));
  return bar;
}
