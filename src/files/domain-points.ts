import { sequence } from '../core/arrays.js';
import { DataError } from '../core/errors.js';
import { resolveBox, type Box } from '../domain/box.js';
import { isPicture } from '../domain/picture.js';
import { sniffMeshFormat } from '../io/bytes/sniff.js';
import { MESH_FORMATS, type Warn } from '../io/formats.js';
import { parseMesh } from '../io/meshes.js';
import { parsePoints } from '../io/points/points.js';
import { pointAttributes, toPointSet, withDimension } from '../io/points/point-set.js';
import type { Mesh, Picture, PointSet } from '../mesh/mesh.js';
import { firstAtSamePlace, gather } from '../mesh/weld.js';
import { parseFile } from './input.js';
import { extensionOf } from './paths.js';
import { parsingOf } from './point-files.js';

type Domain = Mesh | Box | Picture;

/** The dimensions that points of the domain may have, the usual one first. A flat mesh may have only x and y. */
function dimensionsOf(domain: Domain): number[] {
  if (isPicture(domain)) return [2];
  return 'indices' in domain ? [3, 2] : [resolveBox(domain).size.length];
}

async function parseFor(bytes: Uint8Array, path: string, domain: Domain, onWarning?: Warn): Promise<PointSet> {
  let fault: DataError | undefined;
  for (const dim of dimensionsOf(domain)) {
    const warnings: string[] = [];
    try {
      const points = await parsePoints(bytes, parsingOf(path, { dim, onWarning: (text) => void warnings.push(text) }));
      for (const warning of warnings) onWarning?.(warning);
      return points;
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      fault ??= error;
    }
  }
  throw fault;
}

/** The points, each place once if they are the vertices of faces. */
async function withoutRepeats(points: PointSet, bytes: Uint8Array, path: string): Promise<PointSet> {
  const format = sniffMeshFormat(bytes) ?? MESH_FORMATS.find((known) => known === extensionOf(path));
  if (points.dim > 3 || !format) return points;
  const firsts = firstAtSamePlace(withDimension(points, 3).positions);
  const kept = sequence(firsts.length).filter((i) => firsts[i] === i);
  if (kept.length === firsts.length) return points;
  const { indices } = await parseMesh(bytes, { format, loadResource: parsingOf(path, {}).loadResource });
  if (indices.length === 0) return points;
  const attributes = Object.entries(pointAttributes(points)).map(([name, attribute]) => [
    name,
    { ...attribute, data: gather(attribute.data, attribute.size, kept) },
  ]);
  return toPointSet(
    points.dim,
    gather(points.positions, points.dim, kept),
    Object.fromEntries(attributes),
    points.regions,
  );
}

/**
 * Reads points that are meant for a domain, which settles how many columns of a bare table are coordinates. A mesh's
 * vertices count once, however often its seams or an STL file repeat them. The file is read once, so it may be a pipe.
 * Rejects as `readPoints` does.
 */
export function readPointsFor(path: string, domain: Domain, onWarning?: Warn): Promise<PointSet> {
  return parseFile(path, async (bytes) => withoutRepeats(await parseFor(bytes, path, domain, onWarning), bytes, path));
}
