import { expect, test } from 'vitest';
import { findFeatures } from '../../src/mesh/features/features.js';
import { prepareSurface } from '../../src/mesh/prepare.js';
import { findTips } from '../../src/remesh/features/tips.js';
import { measureParts } from '../../src/remesh/surface/parts.js';
import { sizeSurface } from '../../src/sizing/sizing.js';
import { currentBridge } from '../../src/wasm/compiled.js';
import { runCompiled } from '../../src/wasm/run.js';
import { box, bunny, jitter, merge, moebius, soup, torus, transform } from '../support/shapes.js';

/** A copy of all that is known of a mesh before it is remeshed. */
function survey(mesh) {
  const { surface, repairs } = prepareSurface(mesh, { mergeWalls: true });
  const features = findFeatures(surface);
  const { sizes } = sizeSurface(surface, { sizing: 'lfs', count: 2000, features });
  const tips = findTips(surface, features.edges, new Float32Array(surface.areas.length));
  const found = { ...surface, source: undefined, repairs, sizes, tips, ...features };
  const copy = (value) => (ArrayBuffer.isView(value) ? value.join() : value);
  return [found, measureParts(surface)].map((record) =>
    Object.fromEntries(Object.entries(record).map(([key, value]) => [key, copy(value)])),
  );
}

test.each([
  ['a scan', bunny()],
  ['a cracked soup', jitter(soup(torus()), 1e-6)],
  ['a one-sided strip', moebius()],
  ['a part and its copy', merge(torus(), torus())],
  ['solids with a wall between them', merge(box({ cells: 2 }), transform(box({ cells: 2 }), { translate: [1, 0, 0] }))],
])('compiled code repairs and sizes %s to the same bits', (_, mesh) => {
  expect(runCompiled(() => survey(mesh))).toEqual(survey(mesh));
});

test('a surface that compiled code has prepared is not copied when it is passed back', () => {
  runCompiled(() => expect(currentBridge().addressOf(prepareSurface(torus()).surface.normals)).toBeGreaterThan(0));
});

test('compiled code refuses the highest vertex number', () => {
  const mesh = { positions: new Float64Array(9), indices: Uint32Array.of(0, 1, 2 ** 32 - 1) };
  expect(() => runCompiled(() => prepareSurface(mesh))).toThrow('uses vertex 4294967295');
});
