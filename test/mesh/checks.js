import { expect } from 'vitest';
import { nextEdge } from '../../src/mesh/half-edges.js';
import { prepareSurface } from '../../src/mesh/prepare.js';
import { toSourcePoints } from '../../src/mesh/attributes/source-points.js';
import { measureTopology } from '../../src/mesh/topology.js';
import { facesOf, meshOf, pointsOf, pointsOnFaces } from '../support/shapes.js';

/** The faces' numbers, and their centres in working coordinates. */
export function faceCentres(surface) {
  const faces = surface.parts.map((_, f) => f);
  return { faces, positions: pointsOnFaces(surface, faces, new Float64Array(3 * faces.length).fill(1 / 3)) };
}

/** What breaks the promises of `Surface`. Its faces must lie within `slack` diagonals of their source faces. */
function faultsOf(surface, slack) {
  const { source, frame, indices, twins, glued, areas, parts } = surface;
  const faults = new Set();
  const points = pointsOf(surface);
  const ends = (h) => [points[indices[h]].join(), points[indices[nextEdge(h)]].join()].sort().join(' ');
  twins.forEach((twin, h) => {
    if (twin >= 0 && (twins[twin] !== h || indices[twin] !== indices[nextEdge(h)])) faults.add('twins disagree');
    if (twin >= 0 && parts[Math.floor(twin / 3)] !== parts[Math.floor(h / 3)]) faults.add('parts disagree');
    if (glued[h] >= 0 && (twin >= 0 || glued[h] === h || ends(glued[h]) !== ends(h))) faults.add('bad glue');
  });
  const gluedTo = glued.filter((h) => h >= 0);
  if (new Set(gluedTo).size !== gluedTo.length || gluedTo.some((h) => glued[h] < 0)) faults.add('open glued ring');
  if (!areas.every((area) => area > 1e-18)) faults.add('face without area');
  if (new Set(indices).size !== points.length) faults.add('unused vertex');
  const { faces, positions } = faceCentres(surface);
  const mapped = toSourcePoints(surface, faces, positions);
  const rebuilt = pointsOnFaces(source, mapped.faces, mapped.barycentrics);
  if (!rebuilt.every((x, i) => Math.abs(x - mapped.positions[i]) <= slack * frame.scale)) faults.add('off its source');
  return [...faults];
}

/** Checks every promise of `Surface`, and returns its topology. */
export function expectSound(surface, slack = 1e-8) {
  expect(faultsOf(surface, slack)).toEqual([]);
  const topology = measureTopology(surface, { weld: false });
  expect(topology).toMatchObject({ nonManifoldEdges: 0, extraVertexFans: 0, misorientedEdges: 0 });
  return topology;
}

/** Prepares and checks a mesh. `repairs` holds only the counts above 0. */
export function prepared(mesh, slack) {
  const { surface, repairs } = prepareSurface(mesh);
  const made = Object.fromEntries(Object.entries(repairs).filter(([, count]) => count > 0));
  return { surface, repairs: made, topology: expectSound(surface, slack) };
}

/** The mesh with its list of faces passed through `change`. */
export const withFaces = (mesh, change) => meshOf(pointsOf(mesh), change(facesOf(mesh)));

/** A vertex attribute with the value, or list of values, `valueAt([x, y, z], vertex)`. */
export function vertexAttribute(mesh, valueAt) {
  const data = Float64Array.from(pointsOf(mesh).flatMap(valueAt));
  return { on: 'vertex', size: (3 * data.length) / mesh.positions.length, data };
}
