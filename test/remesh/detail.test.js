// Thin, small and dirty shapes: the promises hold, and the shape is kept or its loss is named.
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.ts';
import { quality, remesh, UsageError } from '../../src/index.ts';
import * as shapes from '../support/shapes.js';
import { anglesOf, areaOf, edgesOf, gap, remeshed, volumeOf } from './checks.js';

const { box, facesOf, mapPoints, merge, meshOf, patch, pointsOf, slab, sphere, torus, transform } = shapes;
const THIN = { least: 0.1 };

/** A closed solid of revolution round z. Its profile has [radius, z] pairs, and starts and ends on the axis. */
function lathe(profile, sides = 48) {
  const rings = profile.slice(1, -1);
  const at = (ring, i) => 2 + ring * sides + (i % sides);
  const turn = (i) => (2 * Math.PI * i) / sides;
  const around = [...Array(sides).keys()];
  const points = rings.flatMap(([r, z]) => around.map((i) => [r * Math.cos(turn(i)), r * Math.sin(turn(i)), z]));
  const faces = around.flatMap((i) => [
    [0, at(0, i + 1), at(0, i)],
    [1, at(rings.length - 1, i), at(rings.length - 1, i + 1)],
    ...rings.slice(1).flatMap((_, j) => [
      [at(j, i), at(j, i + 1), at(j + 1, i + 1)],
      [at(j, i), at(j + 1, i + 1), at(j + 1, i)],
    ]),
  ]);
  return meshOf([[0, 0, profile[0][1]], [0, 0, profile.at(-1)[1]], ...points], faces);
}

const fins = (rows) =>
  merge(...[0, 2, 4].map((turn) => transform(patch({ columns: rows, rows: 1 }), { rotate: [turn, 0, 0] })));

describe('plain shapes', () => {
  test('a narrow strip becomes a ladder', () => {
    const { mesh } = remeshed(patch({ height: 0.001, columns: 1 }), { count: 100 }, THIN);
    expect(areaOf(mesh)).toBeGreaterThan(0.0009);
  });

  test('a thin plate keeps its two sides apart', () => {
    const { mesh } = remeshed(slab({ thickness: 0.001, cells: 1 }), { count: 500 }, THIN);
    expect(quality(mesh).piercingFaces).toBe(0);
    expect(volumeOf(mesh) / 0.001).toBeCloseTo(1, 1);
  });

  test('a wedge of one degree', () => {
    remeshed(meshOf([0, 0, 0, 1, 0, 0, 1, 0.01745, 0], [0, 1, 2]), { count: 100 }, THIN);
  });

  test('a junction is coarsened, and its sheets stay joined', () => {
    const { mesh } = remeshed(fins(200), { count: 150 }, { euler: 1 });
    const points = pointsOf(mesh);
    const junction = edgesOf(mesh).filter(([, , faces]) => faces === 3);
    expect(junction.reduce((sum, [a, b]) => sum + gap(points[a], points[b]), 0)).toBeCloseTo(1, 9);
  });

  test('a kept edge that is too long is named as the cause, and the mesh is sound', () => {
    const { problems, quality: figures, workingCount } = remesh(patch({ columns: 1 }), { count: 50, border: 'keep' });
    expect(problems[0]).toMatchObject({ advice: expect.stringContaining('a kept edge is too long') });
    expect(figures).toMatchObject({ euler: 1, piercingFaces: 0, area: expect.closeTo(1, 4) });
    expect([figures.angleMin > 1, workingCount]).toEqual([true, undefined]);
  });
});

describe('the shape', () => {
  test('a small ball in a large box stays a ball', () => {
    const ball = sphere({ radius: 0.5 });
    const { mesh } = remeshed(merge(box({ size: [40, 20, 20] }), ball), { count: 3000 });
    expect((volumeOf(mesh) - 16000) / volumeOf(ball)).toBeGreaterThan(0.94);
  });

  test('a cone keeps its tip', () => {
    const { mesh } = remeshed(lathe([[0, 0], [1, 0], [0, 1]]), { count: 1000 }); // prettier-ignore
    expect(pointsOf(mesh)).toContainEqual([0, 0, 1]);
  });

  test('a chamfer of 30 degrees keeps its blunt edge', () => {
    const { mesh } = remeshed(lathe([[0, 0], [1, 0], [1, 1], [0.8, 1.3464], [0, 1.3464]]), { count: 1000 }); // prettier-ignore
    const points = pointsOf(mesh);
    const ring = edgesOf(mesh).filter((ends) => ends.slice(0, 2).every((v) => Math.abs(points[v][2] - 1) < 1e-9));
    expect(ring.reduce((sum, [a, b]) => sum + gap(points[a], points[b]), 0)).toBeCloseTo(2 * Math.PI, 1);
  });

  test('a count that loses the shape is warned of, with the place', () => {
    const { warnings, problems } = remesh(sphere(), { count: 20 });
    expect(problems).toEqual([]);
    expect(warnings.join('\n')).toMatch(/from the input at \(.*\); try more vertices[^]*has lost \d+% of its volume/);
  });

  test('with no size given, a coarse input gets the vertices that its shape needs', () => {
    const input = torus({ around: 10, across: 6 });
    const { mesh, quality: figures, warnings } = remeshed(input, {});
    expect(figures.hausdorff).toBeLessThan(0.01);
    expect(Math.abs(volumeOf(mesh) / volumeOf(input) - 1)).toBeLessThan(0.02);
    expect(warnings[0]).toMatch(/^the input's 60 vertices cannot keep/);
  });
});

describe('detail', () => {
  /** A sheet with a step of this height across it. */
  const stepped = (height) =>
    mapPoints(patch({ columns: 3, rows: 1 }), ([x, y]) => [x < 0.3 ? 0 : x > 0.7 ? 1 : 0.5, y, x > 0.5 ? height : 0]);

  test('a step below it is merged, and one above it is kept', () => {
    const [merged, kept] = [0.04, 0.004].map((detail) =>
      remeshed(stepped(0.015), { count: 500, detail, crease: 40 }, THIN),
    );
    const onStep = ({ mesh }) => pointsOf(mesh).filter(([x]) => Math.abs(x - 0.5) < 0.02).length;
    expect(onStep(kept)).toBeGreaterThan(2 * onStep(merged));
    expect(kept.quality.hausdorff).toBeLessThan(0.004);
    expect(merged.quality.hausdorff * merged.quality.diagonal).toBeLessThan(0.04);
  });

  test('vertices that leave the surface are counted, and stay within it', () => {
    const input = patch({ height: 0.001, columns: 1 });
    const { mesh, offSurface, warnings } = remeshed(input, { count: 100, detail: 0.0002 }, THIN);
    const away = pointsOf(mesh).map(([x, y, z]) => Math.hypot(Math.max(0, -x, x - 1), Math.max(0, -y, y - 0.001), z));
    expect(offSurface.vertices).toBe(away.filter((distance) => distance > 1e-9).length);
    expect(Math.max(...away)).toBeLessThan(0.000201);
    expect(warnings.some((warning) => warning.includes('left the surface'))).toBe(offSurface.vertices > 0);
  });

  test('0 keeps every vertex on the input', () => {
    const { quality: figures, offSurface } = remesh(stepped(0.0005), { count: 300, detail: 0, crease: 40 });
    expect([offSurface.vertices, figures.vertexOffSurface < 1e-9]).toEqual([0, true]);
  });
});

describe('options', () => {
  test('auto stays within 0.25% of the diagonal, or the error given', () => {
    const [auto, loose] = [{}, { maxError: 0.04 }].map((more) => remeshed(torus(), { count: 'auto', ...more }).quality);
    expect(auto.hausdorff).toBeLessThanOrEqual(0.0025);
    expect(loose.hausdorff * loose.diagonal).toBeLessThanOrEqual(0.04);
    expect(loose.vertices).toBeLessThan(auto.vertices / 2);
  });

  test('a range of sizes holds with a tolerance too', () => {
    const input = mapPoints(sphere(), ([x, y, z]) => [4 * x, y, z]);
    const [free, even] = [undefined, 1].map((sizeRange) => remesh(input, { tolerance: 0.005, sizeRange }).quality);
    expect(even.edgeMax).toBeLessThan(0.8 * free.edgeMax);
  });

  test('a format is known in any case, and nonsense is refused', () => {
    const far = transform(torus(), { translate: [500000, 4100000, 0] });
    expect(remesh(far, { count: 300, format: 'STL' }).unmet.at(-1)).toContain('single precision');
    expect(() => remesh(torus(), { format: 'docx' })).toThrow(UsageError);
  });

  test('a count that is named works, and is within half again of one that fails', () => {
    const { workingCount, quality: figures, unmet } = remesh(torus(), { count: 6 });
    expect(unmet.at(-1)).toContain(`${workingCount} vertices work`);
    expect(figures).toMatchObject({ genus: 1, nonManifoldEdges: 0, obtuse: 0 });
    remeshed(torus(), { count: workingCount }, THIN);
    const below = Array.from({ length: workingCount }, (_, count) => count).slice(Math.ceil(workingCount / 1.5));
    expect(below.some((count) => remesh(torus(), { count }).problems.length > 0)).toBe(true);
  });
});

/** Boxes, cylinders, slivers and fins, thrown together so that they cross, touch or nearly do. */
function heap(seed) {
  const random = new Random(seed);
  const between = (low, high) => low * (high / low) ** random.next();
  const three = (draw) => [draw(), draw(), draw()];
  const makers = [
    () => box({ size: three(() => between(0.2, 1)) }),
    () => transform(lathe([[0, 0], [1, 0], [1, 1], [0, 1]], 5 + random.below(20)), { scale: [0.15, 0.15, between(0.05, 1)] }), // prettier-ignore
    () => box({ size: [between(0.2, 0.6), between(0.05, 0.3), between(1e-4, 1e-2)] }),
    () => meshOf([0, 0, 0, 0.6, 0, 0, between(0.05, 0.6), between(1e-3, 0.05), 0], [0, 1, 2]),
    () => transform(fins(1 + random.below(5)), { scale: between(0.1, 0.5) }),
  ];
  const place = (mesh) =>
    transform(mesh, {
      rotate: random.next() < 0.5 ? [0, 0, 0] : three(() => 6 * random.next()),
      translate: three(() => Math.round(4 * random.next()) / 8),
    });
  return merge(...Array.from({ length: 4 }, (_, i) => place(makers[i === 0 ? seed % 5 : random.below(5)]())));
}

const HEAPS = Number(process.env.HEAPS ?? 3);

test.each([...Array(HEAPS).keys()])('a random union with a free count keeps every promise, seed %i', (seed) => {
  const { mesh, unmet, quality: figures } = remesh(heap(seed), seed % 3 === 2 ? { edgeLength: 0.05 } : {});
  const angles = anglesOf(mesh);
  const { components, boundaryLoops, euler } = figures.input;
  expect(unmet).toEqual([]);
  expect([angles[0] > 0.1, angles.at(-1) < 90]).toEqual([true, true]);
  expect(quality(mesh)).toMatchObject({ components, boundaryLoops, euler, faces: facesOf(mesh).length });
  expect(figures.hausdorff).toBeLessThan(0.012);
});
