import type { DomainLike } from '../domain/open.js';
import { MESH_FORMATS, type WriteOptions } from '../io/formats.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Delaunay } from '../voronoi/tessellate/delaunay.js';
import { tessellationToSvg } from '../voronoi/tessellate/svg.js';
import type { Voronoi } from '../voronoi/tessellate/voronoi.js';
import { writeMesh } from './mesh-files.js';
import { writeWhole } from './output.js';
import { outputFormat } from './paths.js';

/** The formats of cells and of their dual. SVG is for the plane. */
export const TESSELLATION_FORMATS = [...MESH_FORMATS, 'svg'] as const;

/** These formats have no numbers on faces, but can name groups of them. */
const holdsOnlyGroups = (format: string, { ascii }: WriteOptions): boolean =>
  format === 'obj' || (format === 'stl' && ascii === true);

/** The mesh with a region for each cell in place of the attribute `cell`. */
function withRegions({ mesh, count }: Voronoi): Mesh {
  const { cell } = mesh.attributes ?? {};
  const regions = Array.from({ length: count }, (_, i) => ({ name: `cell_${i}` }));
  return { ...mesh, regions, attributes: { region: cell } };
}

/**
 * Writes the result of `voronoi` or `delaunay` whole or not at all, as a mesh or as SVG. Rejects with a `UsageError`
 * for an unknown extension or for SVG of a surface, or else a `DataError`.
 */
export async function writeTessellation(
  path: string,
  result: Voronoi | Delaunay,
  domain: DomainLike,
  options: WriteOptions = {},
): Promise<void> {
  const format = outputFormat(path, TESSELLATION_FORMATS);
  if (format === 'svg') return writeWhole(path, tessellationToSvg(result, domain));
  return writeMesh(
    path,
    'pieces' in result && holdsOnlyGroups(format, options) ? withRegions(result) : result.mesh,
    options,
  );
}
