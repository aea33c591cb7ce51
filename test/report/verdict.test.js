import { OrthographicCamera } from 'three';
import { expect, test } from 'vitest';
import { meshScene } from '../../src/report/scenes/mesh-scenes.js';
import { verdictHtml } from '../../src/report/verdict-html.js';
import { describeFace, inputSide, paint, resultSide, viewsOf } from '../../src/report/viewer/paint.js';
import { logScale } from '../../src/report/viewer/scales.js';
import { approachTo, faceAt } from '../../src/report/viewer/sight.js';
import { box, merge, patch, torus, transform } from '../support/shapes.js';

const textsOf = ({ verdict }) => verdict.findings.map(({ text }) => text);
const placeOf = ({ center, unit }, { spot }) => spot.at.map((steps, k) => center[k] + unit * steps);

test("a sound result is told in the file's units, beside its input", () => {
  const scene = meshScene('a', transform(box(), { scale: 9.9 }), transform(box(), { scale: 10 }), { unmet: [] });
  expect(scene.verdict).toMatchObject({
    tone: 'good',
    headline: 'Every promise is kept. Watertight, with no obtuse triangle.',
    figures: { Volume: '970.3', 'Shortest edge': '9.9' },
    input: { Volume: '1,000', 'Longest edge': '14.1' },
  });
  expect(textsOf(scene)).toContain('1 part, genus 0, as in the input.');
  expect(textsOf(scene)).toContain('Encloses a volume of 970.3, 3% less than the input.');
});

test('a hole and a crossing are named, each with its place', () => {
  const holed = meshScene('a', { ...box(), indices: box().indices.slice(3) }, box());
  const hole = holed.verdict.findings.find(({ text }) => text.startsWith('Not watertight: 1 open border'));
  expect([hole.tone, hole.spot.faces.length, holed.verdict.figures.Volume]).toEqual(['bad', 3, '–']);
  const crossed = meshScene('a', merge(box(), transform(box(), { translate: [0.5, 0.3, 0.2] })));
  expect(crossed.verdict.headline).toMatch(/^Watertight, with no obtuse triangle and \d+ self-crossing faces\.$/);
});

test('problems come first, with their advice and place, and their words stay text', () => {
  const problems = [{ code: 'fold', message: '1 <b>fold</b>', faces: [2], at: [0.25, 0.5, 0], advice: 'try more' }];
  const scene = meshScene('<i>', box(), box(), { unmet: ['1 fold'], problems });
  const [first] = scene.verdict.findings;
  expect([scene.verdict.tone, first.advice, [...first.spot.faces]]).toEqual(['bad', 'Try more.', [2]]);
  placeOf(scene, first).forEach((value, k) => expect(value).toBeCloseTo(problems[0].at[k], 4));
  expect(verdictHtml([scene])).not.toMatch(/<[bi]>/);
});

test('a scene that was stored without a verdict or angles is still shown', () => {
  const { name, flat, unit, result } = meshScene('a', box());
  const { positions, indices, marks } = result.mesh;
  const old = { name, flat, unit, result: { caption: '', mesh: { positions, indices, marks } } };
  expect([verdictHtml([old]), describeFace(resultSide(old), 0)]).toEqual(['', '']);
  for (const view of viewsOf(old))
    expect(paint([resultSide(old)], view).paintings[0].polygons.owners.length).toBeGreaterThan(0);
});

test('a region has one colour on both sides, whatever its number', () => {
  const named = (names, first) => ({
    ...box(),
    regions: names.map((name) => ({ name })),
    attributes: {
      region: { on: 'face', size: 1, data: new Float64Array(12).map((_, face) => (face < 6 ? first : 1 - first)) },
    },
  });
  const scene = meshScene('a', named(['wall', 'inlet'], 1), named(['inlet', 'wall'], 0));
  const [left, right] = paint([inputSide(scene), resultSide(scene)], 'regions').paintings;
  expect([left.colorOf(0), left.colorOf(11)]).toEqual([right.colorOf(0), right.colorOf(11)]);
  expect(left.colorOf(0)).not.toEqual(left.colorOf(11));
  expect(describeFace(resultSide(scene), 0)).toBe('45.0°, 45.0°, 90.0° · inlet · distance 0% (0)');
});

test('one far value does not flatten the scale of distances', () => {
  const { placeOf: place, ticks } = logScale([Float32Array.of(0, 1, 1, 2, 4, 8, 200)]);
  expect([place(1), place(200), ticks.at(-1)]).toEqual([0, 1, 200]);
  expect(place(8) - place(2)).toBeGreaterThan(0.25);
});

test('one far corner does not colour the whole of a large input face', () => {
  const result = patch({ columns: 30 });
  result.positions[2] = 0.02;
  const [ofInput] = meshScene('a', result, patch({ columns: 1 })).distances;
  expect(ofInput.filter((distance) => distance > 0).length / ofInput.length).toSatisfy(
    (share) => share > 0 && share < 0.02,
  );
});

test('the face under the pointer is found, also behind a section', () => {
  const { mesh } = meshScene('a', torus()).result;
  const camera = new OrthographicCamera();
  for (const face of [5, 300, 777]) {
    const centre = [0, 1, 2].map((k) =>
      [0, 1, 2].reduce((sum, c) => sum + mesh.positions[3 * mesh.indices[3 * face + c] + k] / 3, 0),
    );
    const { toward, radius, cut } = approachTo(mesh, { at: centre }, 100);
    camera.position.fromArray(toward).multiplyScalar(1e5);
    camera.lookAt(0, 0, 0);
    const position = camera.position.toArray().map((value, k) => value + centre[k]);
    const eye = { position, quaternion: camera.quaternion.toArray(), zoom: 1, top: 1, right: 1 };
    expect([faceAt(mesh, eye, 0, 0), cut]).toEqual([face, undefined]);
    expect(radius).toBeLessThan(4000);
    expect(faceAt(mesh, eye, 0, 0, { axis: 0, sign: 1, at: -32_000 })).toBeUndefined();
  }
});

test('a place inside a model is laid open by a section', () => {
  const { mesh } = meshScene('a', merge(transform(box(), { scale: 0.2, translate: [0.1, 0.1, 0.1] }), box())).result;
  const at = [...mesh.positions.subarray(0, 3)];
  expect(approachTo(mesh, { at }, 100).cut).toMatchObject({ at: expect.any(Number) });
});
