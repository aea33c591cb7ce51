import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { built, dataFolder } from '../support/cli.js';

const { geodesicDistances, quality } = await import(built('index.js'));
const { readMesh } = await import(built('node.js'));

/** From vertex 100, by CGAL 5.5's Surface_mesh_shortest_path: the vertices reached, and their greatest and mean distance. */
const CGAL_DISTANCES = [
  ['fertility.off', 4494, 205.92923362956878, 101.39958566720328],
  ['bunny.obj', 34834, 0.20056856188919925, 0.10622456917572638],
  ['hand.obj', 810, 0.7795717499231137, 0.48164566679581766],
  ['fandisk.obj', 6475, 5.487108491420361, 3.2066468536479222],
  ['bones.off', 64, 2.270639208729395, 1.2232608099340654],
];

describe.skipIf(!dataFolder)('on real data', () => {
  test.each(CGAL_DISTANCES)('geodesics on %s are those of CGAL', async (name, count, greatest, mean) => {
    const { distances } = geodesicDistances(await readMesh(`${dataFolder}/meshes/${name}`), { from: 100 });
    const reached = distances.filter(Number.isFinite);
    expect(reached).toHaveLength(count);
    expect(reached.reduce((a, b) => Math.max(a, b)) / greatest).toBeCloseTo(1, 12);
    expect(reached.reduce((a, b) => a + b) / count / mean).toBeCloseTo(1, 12);
  });

  test('on a large scan, no edge is a shortcut', async () => {
    const mesh = await readMesh(`${dataFolder}/meshes/igea.ply`);
    const { positions, indices } = mesh;
    const { distances, unreachable } = geodesicDistances(mesh, { from: indices[30] });
    const shortcuts = indices.filter((a, h) => {
      const b = indices[h % 3 === 2 ? h - 2 : h + 1];
      const length = Math.hypot(...[0, 1, 2].map((k) => positions[3 * a + k] - positions[3 * b + k]));
      return distances[a] - distances[b] > length * (1 + 1e-9);
    });
    expect([unreachable, shortcuts.length]).toEqual([0, 0]);
  });

  test('quality reports each ordinary file as it is', async () => {
    const expected = JSON.parse(readFileSync(`${dataFolder}/formats/expected.json`, 'utf8'));
    for (const [name, { triangles, distinctVertices, bbox }] of Object.entries(expected)) {
      const figures = quality(await readMesh(`${dataFolder}/formats/${name}`));
      expect(figures, name).toMatchObject({ faces: triangles, vertices: distinctVertices });
      bbox.flat().forEach((end, k) => expect(figures.bbox.flat()[k], name).toBeCloseTo(end, 4));
    }
  });

  test('quality finds the faults of the cow', async () => {
    const figures = quality(await readMesh(`${dataFolder}/meshes/cow.obj`));
    expect(figures).toMatchObject({ obtuse: 1780, piercingFaces: 82, extraVertexFans: 1, genus: null });
  });
});
