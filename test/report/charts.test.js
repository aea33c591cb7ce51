import { unzlibSync } from 'fflate';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { svgToPdf } from '../../src/report/charts/pdf/svg-to-pdf.js';
import { chartsSvg, plot } from '../../src/report/charts/plot.js';
import { svgToPng } from '../../src/report/raster.js';

const unit = { label: 'x', domain: [0, 1] };

/** The mean place of the pixels that pass `test`, as shares of the width and height. */
async function placeOf(chart, test) {
  const { data, info } = await sharp(await svgToPng(await chartsSvg([chart])))
    .removeAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  let [x, y, count] = [0, 0, 0];
  for (let i = 0; i < info.width * info.height; i++) {
    if (!test(data[3 * i], data[3 * i + 1], data[3 * i + 2])) continue;
    [x, y, count] = [x + (i % info.width) / info.width, y + i / info.width / info.height, count + 1];
  }
  return { x: x / count, y: y / count };
}

const isYellow = (red, green, blue) => red > 250 && green > 228 && blue < 40;

test('lines have labelled axes, a legend in plain text, and gaps', async () => {
  const series = [
    { name: '<b>&"]', x: [0, 1, 2, 3, 4], y: [0, 1, NaN, 1, 0] },
    { name: '<b>&"]', x: [0, 4], y: [1, 1] },
  ];
  const { svg } = await plot({ kind: 'lines', title: 'T', x: { label: 'across' }, y: { label: 'up' }, series });
  const texts = [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text);
  expect(texts).toEqual(expect.arrayContaining(['T', 'across', 'up']));
  expect(texts.filter((text) => text === '&lt;b&gt;&amp;"]')).toHaveLength(2);
  expect(svg).toMatch(/d="M0,220L85,0M255,0L340,220"/);
});

test('a histogram of several series has a legend', async () => {
  const series = ['first', 'second'].map((name) => ({ name, counts: [1, 2] }));
  expect((await plot({ kind: 'histogram', title: 'T', x: unit, y: { label: 'n' }, series })).svg).toContain('>second<');
});

test('the first row of a heat map is at the bottom', async () => {
  const chart = {
    kind: 'heatmap',
    title: 'T',
    x: unit,
    y: unit,
    columns: 2,
    rows: 2,
    values: [1, 0, 0, NaN],
    color: { label: 'c' },
  };
  const { x, y } = await placeOf(chart, isYellow);
  expect([x < 0.4, y > 0.6]).toEqual([true, true]);
});

test('points take the colour of their values', async () => {
  const positions = Array.from({ length: 200 }, (_, i) => (i % 2 ? 0.1 + 0.003 * i : 0.1));
  const chart = {
    kind: 'points',
    title: 'T',
    x: unit,
    y: unit,
    positions,
    values: new Float64Array(100).fill(1),
    color: { label: 'c', domain: [0, 1] },
  };
  expect((await placeOf(chart, isYellow)).x).toBeLessThan(0.3);
});

test('a PDF has a true table of its objects, and its curves and text as vectors', async () => {
  const series = [{ name: 'a', x: [0, 1], y: [0, 1] }];
  const chart = { kind: 'lines', title: 'é√兔', x: unit, y: unit, series };
  const text = Buffer.from(await svgToPdf(await chartsSvg([chart]))).toString('latin1');
  const table = text.slice(Number(/startxref\n(\d+)/.exec(text)[1]));
  const starts = Array.from(
    table.matchAll(/^(\d{10}) 00000 n/gm),
    ([, at]) => /^\d+(?= 0 obj)/.exec(text.slice(Number(at)))[0],
  );
  expect(starts).toEqual(Array.from(text.match(/\nendobj\n/g), (_, i) => String(i + 1)));
  const page = Buffer.from(unzlibSync(Buffer.from(/stream\n([^]*?)\nendstream/.exec(text)[1], 'latin1'))).toString();
  expect(page).toContain('0 220 m\n340 0 l\nS');
  expect(page).toMatch(new RegExp(`<e9> Tj .* <d6> Tj .* <${Buffer.from('(U+5154)').toString('hex')}> Tj`));
});
