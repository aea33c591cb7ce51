// What must stay exactly as it is: kept borders, the faces outside `only`, and what `lock` marks.
import { UsageError } from '../../core/errors.js';
import { readCorner } from '../../mesh/attributes/corner-values.js';
import { faceOf, nextEdge } from '../../mesh/half-edges.js';
import type { Mesh } from '../../mesh/mesh.js';
import { facesNamed, partitionsOf } from '../../mesh/regions/regions.js';
import type { Surface } from '../../mesh/surface.js';
import type { Settings } from '../options.js';

/** 1 for each face of `mesh` in the region `name`. Throws a `UsageError` that names `option` if there is none. */
export function regionFaces(mesh: Mesh, name: string, option: string): Uint8Array {
  const faces = facesNamed(mesh, name);
  if (faces) return faces;
  const names = partitionsOf(mesh).flatMap(({ regions }) => regions.map((region) => region.name || String(region.tag)));
  const offered = names.length === 0 ? 'none' : names.slice(0, 12).join(', ') + (names.length > 12 ? ', ...' : '');
  throw new UsageError(`${option}: there is no region "${name}"; the mesh has ${offered}`);
}

/** Whether the face of each half-edge, or else both its ends, have a value of `lock` other than 0. It may also name a region. */
function lockedBy(surface: Surface, lock: string): (h: number) => boolean {
  const { source, sourceFaces } = surface;
  const attribute = source.attributes?.[lock];
  if (attribute?.size !== 1) {
    const faces = regionFaces(source, lock, `lock needs a property with one number per face or vertex, or a region`);
    return (h) => faces[sourceFaces[faceOf(h)]] === 1;
  }
  if (attribute.on === 'face') return (h) => attribute.data[sourceFaces[faceOf(h)]] !== 0;
  const value = new Float64Array(1);
  return (h) => (readCorner(surface, attribute, h, value, 0), value[0] !== 0);
}

/** The edges and vertices that stay as they are. */
export interface Kept {
  /** 1 on all half-edges of each edge that is kept. */
  edges: Uint8Array;
  /** The vertices that are kept, with or without an edge. */
  vertices: Set<number>;
}

/** What `border`, `only` and `lock` keep. Throws a `UsageError` for a name that the mesh lacks. */
export function findKept(surface: Surface, { border, only, lock }: Settings): Kept {
  const { indices, twins, glued, source, sourceFaces } = surface;
  const edges = new Uint8Array(twins.length);
  const vertices = new Set<number>();
  if (border !== 'keep' && only === undefined && lock === undefined) return { edges, vertices };
  const names = typeof only === 'string' ? (facesNamed(source, only) ? [only] : only.split(',')) : only;
  const chosen = names?.map((name) => regionFaces(source, name.trim(), 'only'));
  const isLocked = lock === undefined ? () => false : lockedBy(surface, lock);
  for (let h = 0; h < edges.length; h++) {
    const isOutside = chosen?.every((faces) => !faces[sourceFaces[faceOf(h)]]);
    const isBorder = border === 'keep' && twins[h] < 0 && glued[h] < 0;
    if (isLocked(h)) vertices.add(indices[h]);
    if (!isOutside && !isBorder && !(isLocked(h) && isLocked(nextEdge(h)))) continue;
    edges[h] = 1;
    if (twins[h] >= 0) edges[twins[h]] = 1;
    for (let other = glued[h]; other >= 0 && other !== h; other = glued[other]) edges[other] = 1;
  }
  return { edges, vertices };
}
