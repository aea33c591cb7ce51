// The pieces as one mesh. A corner is known by what meets there, so no tolerance is needed to weld it.
import { List } from '../../core/arrays.js';
import { SurfaceDomain } from '../../domain/surface-domain.js';
import { toCaller } from '../../mesh/frame.js';
import type { Mesh } from '../../mesh/mesh.js';
import { firstAtSamePlace } from '../../mesh/weld.js';
import { edgeTag } from '../cell.js';
import { forEachCorner, type Tessellation } from './tessellation.js';

/** In a rectangle, the same three cells and walls can meet twice. Such places differ by more than this share of a side. */
const GRAIN = 1e-4;
/** An irrational share of a grain, so that no corner with round coordinates lies between two grains. */
const SHIFT = Math.SQRT1_2;

/** For each corner of the pieces, the first that is the same vertex of the diagram. */
export function firstCorners({ sites, pieces }: Tessellation): Int32Array {
  const { domain, count, positions } = sites;
  const { points, faces, neighbours, corners } = pieces;
  const surface = domain instanceof SurfaceDomain ? domain.surface : undefined;
  const [width, height] = domain.bounds.size;
  const keys = new Float64Array(corners.length);
  forEachCorner(pieces, (piece, before, c) => {
    const [i, j, k] = [points[piece], Math.max(-1, neighbours[before]), Math.max(-1, neighbours[c])];
    const low = Math.min(i, j, k);
    const high = Math.max(i, j, k);
    keys[3 * c] = high;
    keys[3 * c + 1] = (low + 1) * (count + 1) + (i + j + k - low - high + 1);
    if (!surface) {
      const x = Math.floor((positions[3 * i] + corners[3 * c]) / (GRAIN * width) + SHIFT);
      const y = Math.floor((positions[3 * i + 1] + corners[3 * c + 1]) / (GRAIN * height) + SHIFT);
      keys[3 * c + 2] = x + (8 / GRAIN) * y;
    } else if (low >= 0) keys[3 * c + 2] = faces[piece];
    else if (j < 0 && k < 0) keys[3 * c + 2] = surface.indices[edgeTag(neighbours[c])];
    else {
      const h = edgeTag(neighbours[j < 0 ? before : c]);
      keys[3 * c + 2] = Math.max(h, surface.twins[h]);
    }
  });
  return firstAtSamePlace(keys);
}

/** The pieces as triangles in the caller's coordinates, each with the number of its `cell`. */
export function cellMesh(tessellation: Tessellation): Mesh {
  const { sites, pieces } = tessellation;
  const firsts = firstCorners(tessellation);
  const vertices = new Int32Array(firsts.length);
  const positions = new List(new Float64Array(0));
  const indices = new List(new Uint32Array(0));
  const cells = new List(new Float64Array(0));
  let apex = 0;
  forEachCorner(pieces, (piece, before, c) => {
    const i = pieces.points[piece];
    vertices[c] = firsts[c] === c ? positions.length / 3 : vertices[firsts[c]];
    for (let axis = 0; axis < 3 && firsts[c] === c; axis++)
      positions.push(sites.positions[3 * i + axis] + pieces.corners[3 * c + axis]);
    if (before > c) apex = c;
    if (c < apex + 2) return;
    indices.push(vertices[apex]);
    indices.push(vertices[before]);
    indices.push(vertices[c]);
    cells.push(i);
  });
  return {
    positions: toCaller(sites.domain.frame, positions.toArray()),
    indices: indices.toArray(),
    attributes: { cell: { on: 'face', size: 1, type: 'int32', data: cells.toArray() } },
  };
}
