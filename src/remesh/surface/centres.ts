// The input face under each triangle's centre, from which the triangle takes its region, material and side of a seam.
import { DisjointSets } from '../../core/disjoint-sets.js';
import { facesUnderCentres } from '../../mesh/attributes/charts.js';
import { edgeRings } from '../../mesh/edge-rings.js';
import { faceOf } from '../../mesh/half-edges.js';
import { SurfaceWalker } from '../../mesh/walk.js';
import { FIRM } from '../features/curves.js';
import type { Plan } from '../plan.js';
import type { Overlay } from './overlay.js';

/**
 * The firm curves cut the input and the overlay into the same patches. A thin triangle's centre may be nearer to the
 * next patch, so each patch of the overlay goes with the one that most of it lies on.
 */
export function findCentres(overlay: Overlay, { surface, input }: Plan): Int32Array {
  const { positions, indices, firmness, inputFaces } = overlay;
  const centres = facesUnderCentres(surface, { positions, indices, faces: inputFaces });
  const { starts, edges, twins, firmness: ofCurves } = input.curves;
  const walls = new Uint8Array(surface.twins.length);
  ofCurves.forEach((firm, curve) => {
    for (let i = starts[curve]; firm >= FIRM && i < starts[curve + 1] - 1; i++) walls[edges[i]] = walls[twins[i]] = 1;
  });
  if (!walls.includes(1)) return centres;
  const inputPatches = new DisjointSets(surface.parts.length);
  surface.twins.forEach((twin, h) => twin > h && !walls[h] && inputPatches.join(faceOf(h), faceOf(twin)));
  const rings = edgeRings(indices, inputFaces.length);
  const patches = new DisjointSets(centres.length);
  rings.forEach((twin, h) => firmness[h] < FIRM && patches.join(faceOf(h), faceOf(twin)));
  // The majority vote of Boyer and Moore, for all patches at once.
  const leaders = new Int32Array(centres.length);
  const leads = new Int32Array(centres.length);
  centres.forEach((centre, face) => {
    const patch = patches.find(face);
    if (leads[patch] === 0) leaders[patch] = inputPatches.find(centre);
    leads[patch] += leaders[patch] === inputPatches.find(centre) ? 1 : -1;
  });
  const agrees = (face: number): boolean => inputPatches.find(centres[face]) === leaders[patches.find(face)];
  const walker = new SurfaceWalker(surface, walls);
  const queue = [...centres.keys()].filter(agrees);
  for (const face of queue.length < centres.length ? queue : []) {
    for (let h = 3 * face; h < 3 * face + 3; h++) {
      const next = faceOf(rings[h]);
      if (firmness[h] >= FIRM || agrees(next)) continue;
      const [x, y, z] = [0, 1, 2].map(
        (k) => [0, 1, 2].reduce((sum, j) => sum + positions[3 * indices[3 * next + j] + k], 0) / 3,
      );
      centres[next] = walker.project(centres[face], x, y, z);
      queue.push(next);
    }
  }
  return centres;
}
