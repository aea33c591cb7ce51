import { expect, test } from 'vitest';
import { quality } from '../../src/analyze/quality/quality.js';
import { qualityText } from '../../src/report/tables/quality-text.js';
import { box } from '../support/shapes.js';

const shifted = { ...box(), positions: box().positions.map((value, i) => value + (i % 3 ? 0 : 0.01)) };
const figures = quality(shifted, { reference: box(), probes: 100 });

test("a distance is a share of the diagonal, with the file's units beside it", () => {
  expect(qualityText([{ name: 'a', figures }])).toMatch(/^Hausdorff distance +0\.577% \(0\.01\)$/m);
});

test.each([50, 80, 132])('many meshes with long names fit %i columns, and none is lost', (width) => {
  const names = Array.from({ length: 7 }, (_, i) => `${'folder/'.repeat(3 * i)}mesh${i}.obj`);
  const text = qualityText(
    names.map((name) => ({ name, figures })),
    width,
  );
  const rows = text.split('\n').filter((line) => !line.startsWith('Distances'));
  expect(Math.max(...rows.map((line) => line.length))).toBeLessThanOrEqual(width);
  expect(text.match(/mesh\d\.obj/g)).toHaveLength(7);
  expect(text.match(/0\.577%/g).length).toBeGreaterThanOrEqual(7);
});
