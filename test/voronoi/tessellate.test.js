import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseMesh } from '../../src/io/meshes.js';
import { measureShape } from '../../src/mesh/shape.js';
import { measureTopology } from '../../src/mesh/topology.js';
import { delaunay, sample, tessellationToSvg, voronoi } from '../../src/sample/public.js';
import { bluemesh, scratch } from '../support/cli.js';
import { cylinder, merge, moebius, objText, slab, sphere, torus, transform } from '../support/shapes.js';

const lattice = (side) => ({
  dim: 2,
  positions: Float64Array.from(
    { length: 2 * side * side },
    (_, k) => ((k % 2 ? Math.floor(k / 2 / side) : (k / 2) % side) + 0.5) / side,
  ),
});
const around = ({ neighbours: { starts, cells } }, i) => [...cells.subarray(starts[i], starts[i + 1])];
const ring = torus({ around: 24, across: 10 });

describe('in a rectangle', () => {
  test.each([false, true])('a lattice has square cells, though every corner is a tie (periodic: %s)', (periodic) => {
    const cells = voronoi(lattice(4), { periodic });
    for (const area of cells.areas) expect(area).toBeCloseTo(1 / 16, 8);
    cells.centroids.forEach((x, k) => expect(x).toBeCloseTo(cells.positions[k], 8));
    expect(around(cells, 0)).toEqual(periodic ? [1, 3, 4, 12] : [1, 4]);
    expect(measureTopology(cells.mesh, { weld: false })).toMatchObject({ components: 1, boundaryLoops: 1, euler: 1 });
    const { mesh, unmet } = delaunay(lattice(4), { periodic });
    expect([mesh.indices.length / 3, unmet]).toEqual([periodic ? 32 : 18, []]);
  });

  test.each([false, true])('no circumcircle holds a point, and all turn anticlockwise (periodic: %s)', (periodic) => {
    const box = { size: [2, 1], periodic };
    const points = sample(box, { method: 'white', count: 60 });
    const { mesh, topology } = delaunay(points, box);
    const at = (v) => [mesh.positions[3 * v], mesh.positions[3 * v + 1]];
    for (let h = 0; h < mesh.indices.length; h += 3) {
      let most = -Infinity;
      for (let v = 0; 3 * v < mesh.positions.length; v++) {
        const [a, b, c] = [0, 1, 2].map((k) => at(mesh.indices[h + k]).map((x, axis) => x - at(v)[axis]));
        const term = (p, q, r) => (p[0] ** 2 + p[1] ** 2) * (q[0] * r[1] - q[1] * r[0]);
        most = Math.max(most, term(a, b, c) + term(b, c, a) + term(c, a, b));
      }
      expect(most).toBeLessThan(1e-12);
    }
    expect(voronoi(points, box).area).toBeCloseTo(2, 10);
    if (!periodic) return;
    expect(topology).toMatchObject({ faces: 120, genus: 1, boundaryLoops: 0 });
    expect(measureShape(mesh).area).toBeCloseTo(2, 10);
    expect([...mesh.attributes.point.data.subarray(0, 60)]).toEqual([...Array(60).keys()]);
  });

  test('sizing weighs the cells', () => {
    // The density is 1 / (1 + x)^2, whose integral is 1/3 over the left half and 1/6 over the right.
    const points = { dim: 2, positions: Float64Array.of(0.25, 0.5, 0.75, 0.5) };
    const { areas, capacities, weightedCentroids } = voronoi(points, 'box', { sizing: (x) => 1 + x });
    expect(areas[0]).toBeCloseTo(0.5, 8);
    expect(capacities[0]).toBeCloseTo(4 / 3, 2);
    expect(weightedCentroids[0]).toBeLessThan(0.2);
  });

  test('repeated points, points on a line and too few for a torus are named', () => {
    const line = { dim: 2, positions: Float64Array.of(0.2, 0.5, 0.2, 0.5, 0.5, 0.5, 0.8, 0.5) };
    expect(voronoi(line, 'box').warnings).toEqual(['1 of the 4 points repeat an earlier one, and have no cell']);
    expect(delaunay(line, 'box').unmet.join()).toMatch(/on a line/);
    expect(delaunay(line, { periodic: true }).unmet).toHaveLength(1);
    expect(() => voronoi({ dim: 3, positions: new Float64Array(3) }, { dim: 3 })).toThrow(/not 3 dimensions/);
  });

  test('the drawing has a polygon for each cell, with y up', () => {
    const svg = tessellationToSvg(voronoi(lattice(2), 'box'), 'box');
    expect(svg.match(/data-cell/g)).toHaveLength(4);
    expect(svg).toContain('<circle cx="250" cy="750"');
  });
});

describe('on a surface', () => {
  const SHAPES = { torus: ring, tube: cylinder({ around: 12, rows: 3 }), 'Möbius strip': moebius({ around: 24 }) };

  test.each(Object.keys(SHAPES))('the cells tile a %s, and their dual has its topology', (name) => {
    const shape = SHAPES[name];
    const points = sample(shape, { method: 'cvt', count: 150 });
    const cells = voronoi(points, shape);
    expect(cells.area).toBeCloseTo(measureShape(shape).area, 10);
    expect(measureShape(cells.mesh).area).toBeCloseTo(cells.area, 10);
    const { mesh, topology, unmet } = delaunay(points, shape);
    const { euler, boundaryLoops } = measureTopology(shape);
    expect([unmet, topology.euler, topology.boundaryLoops]).toEqual([[], euler, boundaryLoops]);
    for (let h = 0; h < mesh.indices.length; h += 3)
      expect(around(cells, mesh.indices[h])).toContain(mesh.indices[h + 1]);
    if (name !== 'Möbius strip')
      expect(measureTopology(cells.mesh, { weld: false })).toMatchObject({ euler, boundaryLoops });
  });

  test('the cell that swallows a small handle is the one at fault', () => {
    const ball = sphere({ level: 2 });
    const points = sample(ball, { method: 'mps', count: 60 });
    const beside = [...points.positions.subarray(21, 24)].map((x) => 1.05 * x);
    const { faultyCells, unmet } = delaunay(points, merge(ball, transform(ring, { scale: 0.01, translate: beside })));
    expect([...faultyCells]).toEqual([7]);
    expect(unmet.join()).toMatch(/misses the topology .* at cell 7;/);
  });
});

describe('the commands', () => {
  const path = scratch();
  const run = (line) => bluemesh(line.split(' '), { cwd: path() });

  test('write the cells with their numbers, and list them', async () => {
    writeFileSync(path('ring.obj'), objText(ring));
    run('sample ring.obj --method mps -n 200 -o points.csv');
    const { cells, area } = JSON.parse(run('voronoi points.csv --on ring.obj -o cells.ply --json').stdout);
    const written = await parseMesh(readFileSync(path('cells.ply')));
    const own = written.indices.filter((_, h) => written.attributes.cell.data[Math.floor(h / 3)] === 5);
    expect(measureShape({ positions: written.positions, indices: own }).area).toBeCloseTo(cells[5].area, 10);
    expect(area).toBeCloseTo(measureShape(ring).area, 5);
    expect(cells[cells[5].neighbours[0]].neighbours).toContain(5);
    expect(run('voronoi points.csv --on ring.obj -o cells.svg').status).toBe(2);
  });

  test('write a dual that is no manifold, with exit status 3', async () => {
    writeFileSync(path('slab.obj'), objText(slab()));
    run('sample slab.obj --method mps -n 60 -o sparse.csv');
    const { status, stdout, stderr } = run('delaunay sparse.csv --on slab.obj -o dual.ply --json');
    expect(status).toBe(3);
    expect(stderr).toContain(`at cells ${JSON.parse(stdout).faultyCells.slice(0, 3).join(', ')}`);
    expect((await parseMesh(readFileSync(path('dual.ply')))).positions).toHaveLength(180);
  });
});
