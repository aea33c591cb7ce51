import { expect, test } from 'vitest';
import { boxShapeWarning } from '../../src/correlate/box-shape.js';

test.each([
  ['box', [1000, 500], {}, '--size 1000x500'],
  ['box', [1000, 500], { size: '1x2' }, '--size 1000x500'],
  ['surface', [3, 0.1, 2], {}, '--size 3x2'],
  ['box', [1000, 500], { size: '2x1' }, undefined],
  ['picture', [511, 512], {}, undefined],
])('a model of a %s of %j in the box %j', (kind, size, box, advice) => {
  expect(boxShapeWarning({ domain: { kind, size } }, box)?.match(/--size \S+/)[0]).toBe(advice);
});
