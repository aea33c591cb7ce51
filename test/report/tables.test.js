import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { figureKeys, layOut } from '../../src/report/layouts.js';
import { columnKeys, withColumns } from '../../src/report/tables/columns.js';
import { formatTable, formatTables } from '../../src/report/tables/table-formats.js';
import { tableHtml } from '../../src/report/tables/table-html.js';
import { bluemesh, scratch } from '../support/cli.js';
import { box, objText } from '../support/shapes.js';

const path = scratch();
const row = (model, method, values) => ({ values: { model, method, ...values }, group: model });
const table = layOut('remeshing', [
  row('a', 'one', { obtuse: 0, qMin: 0.741, rms: 0.00031 }),
  row('a', 'two', { obtuse: 12, qMin: 0.738, rms: 0.00029 }),
  row('b', 'one', { obtuse: 3, qMin: 0.5 }),
]);
const named = (model) => layOut('remeshing', [row(model, 'x', { qMin: 1 })]);

describe('the best values', () => {
  test('are sought within a model, tie as shown, and need a rival', () => {
    expect(JSON.parse(formatTable(table, 'json')).rows.map(({ best }) => best)).toEqual([
      ['obtuse', 'qMin'],
      ['qMin', 'rms'],
      [],
    ]);
  });

  test('are starred in text, or bold on a terminal', () => {
    expect(formatTable(table, 'text').split('\n').slice(1)).toEqual([
      'Model  Method  |t_obt|  Q_min  d_RMS ‰',
      '--------------------------------------',
      'a      one           0*  0.74*    0.31',
      '       two          12   0.74*    0.29*',
      '--------------------------------------',
      'b      one           3   0.50        -',
    ]);
    expect(formatTable(table, 'text', { ansi: true })).toContain('\x1b[1m0.29\x1b[22m');
  });

  test('are bold in Markdown, LaTeX and HTML', () => {
    expect(formatTable(table, 'markdown')).toContain('| a | one | **0** | **0.74** | 0.31 |');
    expect(formatTable(table, 'latex')).toContain(' & two & 12 & \\textbf{0.74} & \\textbf{0.29} \\\\');
    expect(tableHtml(table)).toContain('<td class="number"><b>0.29</b></td>');
  });
});

test('CSV has every digit and every name, in the units of the JSON', () => {
  expect(formatTable(table, 'csv')).toBe(
    'model,method,obtuse,qMin,rms\n"a","one",0,0.741,0.00031\n"a","two",12,0.738,0.00029\n"b","one",3,0.5,',
  );
});

test('deviations follow their means', () => {
  const means = layOut('remeshing', [{ ...row('a', 'x', { qMin: 0.5 }), deviations: { qMin: 0.02 } }]);
  expect(formatTable(means, 'latex')).toContain('0.50 $\\pm$ 0.02');
  expect(formatTable(means, 'csv')).toBe('model,method,qMin,qMinSd\n"a","x",0.5,0.02');
  expect(JSON.parse(formatTables([table, means], 'json'))[1].rows[0].qMinSd).toBe(0.02);
});

test('columns can be chosen and ordered', () => {
  const header = (columns) => formatTable(withColumns(table, columnKeys({ columns })), 'csv').split('\n')[0];
  expect(header('rms, obtuse,peak')).toBe('model,method,rms,obtuse');
  expect(header(['peak'])).toBe('model,method,obtuse,qMin,rms');
  expect(() => header('Q')).toThrow(/one of .*qMin.*, not "Q"/);
});

test.each([40, 60, 80, 100])('a wide table folds into %i columns and loses nothing', (width) => {
  const keys = figureKeys(['remeshing']);
  const figures = (start) => Object.fromEntries(keys.map((key, k) => [key, start + k]));
  const long = 'a method with a name that is much longer than is good for it'.replaceAll(' ', '-');
  const wide = layOut('remeshing', [
    row('兔子.obj', 'one', figures(20)),
    row('兔子.obj', long, { ...figures(50), note: 'promise not met' }),
  ]);
  const [whole, folded] = [{}, { width }].map((options) => formatTable(wide, 'text', options));
  expect(Math.max(...folded.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(width);
  const numbers = (text) => text.match(/\d+\.?\d*\*?/g).sort();
  expect(numbers(folded)).toEqual(numbers(whole));
  for (const name of ['兔子.obj', long, 'promise not met']) expect(folded.replaceAll('\n', '')).toContain(name);
});

describe('a name stays plain text', () => {
  const hostile = named('<b>&_%=1+1.obj');

  test('in HTML, Markdown and LaTeX', () => {
    expect(tableHtml(hostile)).toContain('<td>&#60;b&#62;&#38;_%=1+1.obj</td>');
    expect(formatTable(hostile, 'markdown')).toContain('| &lt;b&gt;&amp;\\_%=1+1.obj |');
    expect(formatTable(named('a|[b](c)*'), 'markdown')).toContain('| a\\|\\[b\\](c)\\* |');
    expect(formatTable(hostile, 'latex')).toContain('\\textless{}b\\textgreater{}\\&\\_\\%=1+1.obj &');
  });

  test.each(['=1+1', '+1', '-1', '@SUM(A1)', ' =1', '\t=1'])('in a spreadsheet: %j', (name) => {
    expect(formatTable(named(name), 'csv').split('\n')[1]).toMatch(/^"'/);
  });

  test('with quotes, line breaks and terminal codes in it', () => {
    expect(formatTable(named('a",b\nc'), 'csv').split('\n')[1]).toBe('"a"",b c","x",1');
    expect(formatTable(named('\x1b[2J'), 'text')).not.toContain('\x1b');
  });
});

test('quality and analyze print the same tables', () => {
  writeFileSync(path('a.obj'), objText(box()));
  writeFileSync(path('b.obj'), objText(box({ size: [1, 1, 3] })));
  writeFileSync(path('grid.csv'), Array.from({ length: 64 }, (_, i) => `${(i % 8) / 8},${(i >> 3) / 8}`).join('\n'));
  const rows = (...args) => JSON.parse(bluemesh([...args, '--format', 'json'], { cwd: path() }).stdout).rows;
  const [cube, tower] = rows('quality', 'a.obj', 'b.obj');
  expect([cube.model, cube.best.includes('angleMin'), tower.best.includes('angleMin')]).toEqual(['a.obj', true, false]);
  expect(cube.angleMin).toBeCloseTo(45);
  expect(rows('analyze', 'grid.csv', '--on', 'box', '--periodic')[0].beta).toBeCloseTo(Math.SQRT1_2);
});
