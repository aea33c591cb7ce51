// What goes into a paper, checked by other programs: pdfLaTeX and Poppler.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { writeCharts } from '../../src/files/chart-files.js';
import { figureKeys, layOut, LAYOUT_NAMES } from '../../src/report/layouts.js';
import { formatTable } from '../../src/report/tables/table-formats.js';
import { bluemesh, scratch } from '../support/cli.js';

sharp.cache(false);
const path = scratch();
const run = (program, ...args) => spawnSync(program, args, { cwd: path(), encoding: 'utf8' });

test.each([
  ['', ''],
  ['[twocolumn]', ''],
  ['[12pt]', '\\usepackage{graphicx}'],
])('every table fits the line of an article %s %s', (options, packages) => {
  const values = {
    model: 'double-torus.obj',
    method: 'Poisson disks',
    ...Object.fromEntries(figureKeys().map((key) => [key, 12.5])),
  };
  const tables = LAYOUT_NAMES.map((name) => formatTable(layOut(name, [{ values, group: '' }]), 'latex'));
  const body = [...tables, ...tables.map((table) => `\\begin{table}\\centering\n${table}\n\\end{table}`)].join('\n\n');
  writeFileSync(
    path('paper.tex'),
    `\\documentclass${options}{article}${packages}\n\\begin{document}\n${body}\n\\end{document}\n`,
  );
  const { stdout } = run('pdflatex', '-halt-on-error', '-interaction=nonstopmode', 'paper.tex');
  expect(stdout).toContain('Output written on paper.pdf');
  expect(stdout).not.toContain('Overfull');
  // A box of the right width could still hold too wide a table.
  const edges = Array.from(
    run('pdftotext', '-bbox', 'paper.pdf', '-').stdout.matchAll(/x(?:Min|Max)="([^"]+)"/g),
    ([, x]) => Number(x),
  );
  expect(Math.max(...edges) - Math.min(...edges)).toBeLessThanOrEqual(
    { '': 345, '[twocolumn]': 469, '[12pt]': 390 }[options],
  );
});

const unit = { label: 'θ / √n', domain: [0, 1] };
const axes = { title: 'Title', x: unit, y: unit, color: { label: 'value' } };

test.each([
  {
    kind: 'histogram',
    series: [
      [0.1, 2],
      [0.9, 0.2],
    ].map((counts) => ({ name: 'series', counts })),
    guides: { x: [0.3] },
  },
  { kind: 'heatmap', columns: 2, rows: 2, values: [1, 0, 0.5, NaN] },
  {
    kind: 'points',
    positions: Array.from({ length: 400 }, (_, i) => (i * i * 0.377) % 0.6),
    values: [...Array(200).keys()],
  },
])('a $kind chart looks the same as PDF and as PNG', async (chart) => {
  for (const name of ['chart.pdf', 'chart.png']) await writeCharts(path(name), [{ ...axes, ...chart }]);
  expect(run('pdftoppm', '-png', '-singlefile', '-r', '192', 'chart.pdf', 'printed')).toMatchObject({
    status: 0,
    stderr: '',
  });
  // Cells of some 30 pixels, in which another font does not show but a missing or misplaced mark does.
  const coarse = (name) => sharp(path(name)).removeAlpha().resize(24, 24, { fit: 'fill' }).raw().toBuffer();
  const [printed, drawn] = [await coarse('printed.png'), await coarse('chart.png')];
  expect(Math.max(...Array.from(printed, (shade, i) => Math.abs(shade - drawn[i])))).toBeLessThan(32);
});

test('a run keeps to the chosen columns, writes each chart as SVG and PDF, and later removes only its own', () => {
  writeFileSync(path('Thin tip.obj'), 'v 0 0 0\nv 9 0 0\nv 9 1 0\nf 1 2 3\n');
  const study = (report) => {
    writeFileSync(path('p.json'), JSON.stringify({ version: 1, stages: [{ load: '*.obj' }, { report }] }));
    return JSON.parse(bluemesh(['run', 'p.json', '--json'], { cwd: path() }).stdout);
  };
  const { charts } = study({ html: false, charts: true, columns: ['qMin', 'obtuse'] });
  expect(readFileSync(path('out/p/tables/remeshing.csv'), 'utf8')).toMatch(/^model,method,qMin,obtuse\n/);
  expect(charts).toEqual(['svg', 'pdf'].map((format) => path(`out/p/charts/thin-tip-obj-angles.${format}`)));
  expect(readFileSync(charts[0], 'utf8')).toContain('>Angles<');
  expect(run('pdftotext', charts[1], '-').stdout).toContain('% of angles');
  writeFileSync(path('out/p/charts/mine.svg'), '');
  study({ html: false });
  expect(readdirSync(path('out/p/charts')).filter((name) => !name.startsWith('.'))).toEqual(['mine.svg']);
});

test("the demo's output fits 80 columns", () => {
  const { stdout, stderr } = bluemesh(['run', 'demo'], { cwd: path() });
  expect(stdout).toContain('Q_min');
  expect(`${stdout}\n${stderr}`.split('\n').filter(({ length }) => length > 80)).toEqual([]);
});
