import { DataError } from '../core/errors.js';
import { resolveBox, type Box } from '../domain/box.js';
import { isPicture } from '../domain/picture.js';
import type { Mesh, Picture, PointSet } from '../mesh/mesh.js';
import { readPoints } from './point-files.js';

/**
 * Reads points that are meant for a domain, which settles how many columns of a bare table are coordinates. A flat mesh
 * may have points with only x and y. Rejects as `readPoints` does.
 */
export async function readPointsFor(
  path: string,
  domain: Mesh | Box | Picture,
  onWarning?: (message: string) => void,
): Promise<PointSet> {
  if (isPicture(domain)) return readPoints(path, { dim: 2, onWarning });
  if (!('indices' in domain)) return readPoints(path, { dim: resolveBox(domain).size.length, onWarning });
  return readPoints(path, { dim: 3, onWarning }).catch((error: unknown) => {
    if (!(error instanceof DataError)) throw error;
    return readPoints(path, { dim: 2, onWarning }).catch(() => Promise.reject(error));
  });
}
