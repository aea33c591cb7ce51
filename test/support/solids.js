// Meshes with regions.
import { box, facesOf, mapPoints, merge, pointsOf, transform } from './shapes.js';

/** The mesh with the regions `names`. Each face is in number `regionAt(centre, face)`. */
export function labelled(mesh, names, regionAt) {
  const points = pointsOf(mesh);
  const centre = (face) => [0, 1, 2].map((k) => face.reduce((sum, v) => sum + points[v][k] / 3, 0));
  const data = Float64Array.from(facesOf(mesh), (face, f) => regionAt(centre(face), f));
  const attributes = { ...mesh.attributes, region: { on: 'face', size: 1, type: 'int32', data } };
  return { ...mesh, attributes, regions: names.map((name) => ({ name })) };
}

/** Two closed blocks, `left` and `right`, with a volume of 2 together. Their common wall bulges into the right one. */
export function twoSolids({ cells = 4 } = {}) {
  const left = transform(box({ cells }), { translate: [-0.5, 0, 0] });
  const mirrored = transform(left, { scale: [-1, 1, 1] });
  const right = { ...mirrored, indices: mirrored.indices.toReversed() };
  const bulge = ([x, y, z]) => [x === 0 ? 4 * (0.25 - y * y) * (0.25 - z * z) : x, y, z];
  return labelled(mapPoints(merge(left, right), bulge), ['left', 'right'], (_, f) => +(f >= 12 * cells ** 2));
}
