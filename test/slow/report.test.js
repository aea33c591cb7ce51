// Reports opened from disk in Chromium, and tables compiled by pdfLaTeX.
import { spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { layOut, LAYOUT_NAMES } from '../../src/report/layouts.js';
import { formatTable } from '../../src/report/tables/table-formats.js';
import { launchBrowser } from '../support/browser.js';
import { bluemesh, scratch } from '../support/cli.js';

const NAME = '<b>&_%=1+1.obj';
const path = scratch();
const run = (...args) => bluemesh(args, { cwd: path() });
let browser;

beforeAll(async () => {
  copyFileSync('meshes/double-torus.obj', path(NAME));
  const stages = [
    { load: '*.obj' },
    { remesh: { count: 600 } },
    { sample: { label: '</script><i>', method: 'mps', count: 400 } },
    'analyze',
  ];
  writeFileSync(path('study.json'), JSON.stringify({ version: 1, stages }));
  expect(run('run', 'study.json', '--jobs', 1)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('out/study/report.html'),
  });
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

/** The page once its first viewer has drawn, and every error or request that it made. */
async function open(name, width) {
  const page = await browser.newPage({ viewport: { width, height: 800 } });
  const [url, faults] = [pathToFileURL(path(name)).href, []];
  page.setDefaultTimeout(120_000);
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'request',
    (request) => request.url() !== url && !/^(data|blob):/.test(request.url()) && faults.push(request.url()),
  );
  await page.goto(url);
  await page.locator('.viewer').first().scrollIntoViewIfNeeded();
  await page.locator('[data-drawn]').waitFor();
  return { page, faults };
}

/** For each canvas, the shares of its pixels that are covered and that are red, and a sum that tells shapes apart. */
async function pixelsOf(page) {
  await page.locator('[data-drawn][aria-busy=false]').waitFor();
  return page.evaluate(() => {
    return [...document.querySelectorAll('canvas')].map((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      const counts = { covered: 0, red: 0, moment: 0 };
      for (let i = 0; i < data.length; i += 4) {
        if (data[i + 3] < 200) continue;
        counts.covered += 4 / data.length;
        counts.red += data[i] > 2 * data[i + 1] && data[i] > 100 ? 4 / data.length : 0;
        counts.moment += (4 * (i / data.length - 0.5) ** 2) / data.length;
      }
      return counts;
    });
  });
}

test('the report draws both meshes offline, switches views and results, and links the cameras', async () => {
  const { page, faults } = await open('out/study/report.html', 1100);
  const [input, result] = await pixelsOf(page);
  expect(result.covered).toBeGreaterThan(0.15);
  expect(result.covered / input.covered).toBeCloseTo(1, 1);
  expect([input.red > 0.02, result.red]).toEqual([true, 0]);

  await page.getByRole('button', { name: 'Wireframe' }).click();
  expect((await pixelsOf(page))[0].red).toBe(0);

  await page.locator('canvas').first().hover();
  await page.mouse.down();
  const { x, y, width, height } = await page.locator('canvas').first().boundingBox();
  await page.mouse.move(x + width / 2 + 40, y + height / 2 + 90);
  await page.mouse.up();
  const [left, right] = await pixelsOf(page);
  expect(Math.abs(left.moment / input.moment - 1)).toBeGreaterThan(0.15);
  expect(right.moment / left.moment).toBeCloseTo(1, 1);

  await page.getByLabel('Right side').selectOption({ label: '</script><i>' });
  await page.getByRole('button', { name: 'Voronoi cells' }).click();
  await page.locator('[data-drawn=cells]').waitFor();
  expect(await page.locator('figcaption span').last().innerText()).toBe('400 points');

  expect(await page.locator('h2').first().innerText()).toBe(NAME);
  expect(await page.locator('.fold td, section:last-child td').first().innerHTML()).toBe('&lt;b&gt;&amp;_%=1+1.obj');
  const charts = await page
    .locator('img')
    .evaluateAll((images) => images.map((image) => image.naturalWidth > 0 && image.alt));
  expect(charts.slice(0, 3)).toEqual(['Angles', 'Pair correlation', 'Irregularity']);
  expect(charts).not.toContain(false);
  expect(faults).toEqual([]);
});

test('the verdict comes first, a click flies to a fault, and a section cuts the model', async () => {
  copyFileSync('meshes/bracket.stl', path('bracket.stl'));
  expect(run('quality', 'bracket.stl', '--report', 'part.html').status).toBe(0);
  const { page, faults } = await open('part.html', 800);
  await page.emulateMedia({ reducedMotion: 'reduce' });
  expect(await page.locator('section p').first().innerText()).toBe('Watertight, with 416 obtuse triangles.');
  expect(await page.getByAltText('Angles').isVisible()).toBe(false);
  const [whole] = await pixelsOf(page);

  await page.getByLabel('Section', { exact: true }).selectOption({ label: 'Section across x' });
  expect((await pixelsOf(page))[0].covered).toBeLessThan(0.7 * whole.covered);

  await page.getByRole('button', { name: /^416 obtuse/ }).click();
  await page.locator('output').waitFor({ state: 'hidden' });
  await page.locator('canvas').hover();
  await page.locator('.readout', { hasText: /^[\d.]+°, [\d.]+°, [\d.]+°/ }).waitFor();
  expect((await pixelsOf(page))[0].covered).toBeGreaterThan(1.2 * whole.covered);
  expect(faults).toEqual([]);
});

test.each([
  ['remesh', NAME, '-n', 600, '-o', 'a.ply'],
  ['quality', NAME],
  ['sample', 'box', '--periodic', '--method', 'mps', '-n', 300, '-o', 'a.csv'],
  ['analyze', NAME, '--on', NAME],
])('the report of %s fits a phone', async (...args) => {
  expect(run(...args, '--report', 'single.html').status).toBe(0);
  const { page, faults } = await open('single.html', 360);
  expect((await pixelsOf(page)).at(-1).covered).toBeGreaterThan(0.02);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect(faults).toEqual([]);
});

test('the LaTeX compiles without a package, whatever the names', () => {
  const characters = (from, to) => String.fromCodePoint(...Array.from({ length: to - from }, (_, i) => from + i));
  const names = ['[a]', '*', characters(1, 128), characters(0xa0, 0x180), '兔子 🐇'];
  const figures = { count: 1, bound: 1, nearestAvg: 1, nyquist: 1, oscillation: 1, bondOrder: 1, seconds: 1 };
  const rows = names.map((model) => ({ values: { model, ...figures }, group: '' }));
  const tables = [
    ...['remeshing', 'spacing', 'correlation'].map((name) =>
      readFileSync(path(`out/study/tables/${name}.tex`), 'utf8'),
    ),
    ...LAYOUT_NAMES.map((name) => formatTable(layOut(name, rows), 'latex')),
  ];
  writeFileSync(
    path('paper.tex'),
    `\\documentclass{article}\n\\begin{document}\n${tables.join('\n\n')}\n\\end{document}\n`,
  );
  const { stdout } = spawnSync('pdflatex', ['-halt-on-error', '-interaction=nonstopmode', 'paper.tex'], {
    cwd: path(),
    encoding: 'utf8',
  });
  expect(stdout).toContain('Output written on paper.pdf');
});
