import { sequence } from '../core/arrays.js';
import { DataError } from '../core/errors.js';
import { resolveBox, type Box } from '../domain/box.js';
import { isPicture } from '../domain/picture.js';
import { MESH_FORMATS } from '../io/formats.js';
import { pointAttributes, toPointSet, withDimension } from '../io/points/point-set.js';
import type { Mesh, Picture, PointSet } from '../mesh/mesh.js';
import { firstAtSamePlace, gather } from '../mesh/weld.js';
import { readMesh } from './mesh-files.js';
import { extensionOf } from './paths.js';
import { readPoints } from './point-files.js';

type Warn = (message: string) => void;

function readInDimension(path: string, domain: Mesh | Box | Picture, onWarning?: Warn): Promise<PointSet> {
  if (isPicture(domain)) return readPoints(path, { dim: 2, onWarning });
  if (!('indices' in domain)) return readPoints(path, { dim: resolveBox(domain).size.length, onWarning });
  return readPoints(path, { dim: 3, onWarning }).catch((error: unknown) => {
    if (!(error instanceof DataError)) throw error;
    return readPoints(path, { dim: 2, onWarning }).catch(() => Promise.reject(error));
  });
}

/**
 * Reads points that are meant for a domain, which settles how many columns of a bare table are coordinates. A flat mesh
 * may have points with only x and y. A mesh's vertices count once, however often its seams or an STL file repeat them.
 * Rejects as `readPoints` does.
 */
export async function readPointsFor(path: string, domain: Mesh | Box | Picture, onWarning?: Warn): Promise<PointSet> {
  const points = await readInDimension(path, domain, onWarning);
  if (points.dim > 3 || !MESH_FORMATS.some((format) => format === extensionOf(path))) return points;
  const firsts = firstAtSamePlace(withDimension(points, 3).positions);
  const kept = sequence(firsts.length).filter((i) => firsts[i] === i);
  if (kept.length === firsts.length || (await readMesh(path)).indices.length === 0) return points;
  const attributes = Object.entries(pointAttributes(points)).map(([name, attribute]) => [
    name,
    { ...attribute, data: gather(attribute.data, attribute.size, kept) },
  ]);
  return toPointSet(points.dim, gather(points.positions, points.dim, kept), Object.fromEntries(attributes));
}
