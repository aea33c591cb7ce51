import { sequence } from '../core/arrays.js';
import { DataError, UsageError } from '../core/errors.js';
import { type Box, resolveBox } from '../domain/box.js';
import type { DomainLike } from '../domain/open.js';
import { isPicture } from '../domain/picture.js';
import { dotsToPicture, dotsToSvg } from '../imaging/dots.js';
import { planeDots, type Sheet } from '../imaging/sample-points.js';
import { sniffMeshFormat } from '../io/bytes/sniff.js';
import { MESH_FORMATS, POINT_FORMATS, type Warn, type WriteOptions } from '../io/formats.js';
import { parseMesh } from '../io/meshes.js';
import { pointAttributes, toPointSet, withDimension } from '../io/points/point-set.js';
import { encodePoints, parsePoints, type ParsePointsOptions } from '../io/points/points.js';
import { checkPoints } from '../io/validate.js';
import type { Mesh, Picture, PointSet } from '../mesh/mesh.js';
import { firstAtSamePlace, gather } from '../mesh/weld.js';
import { parseFile, resourcesOf, warningsOf } from './input.js';
import { writeWhole } from './output.js';
import { extensionOf, outputFormat } from './paths.js';
import { writePicture } from './picture-files.js';

/** The options of `readPoints`. */
export type ReadPointsOptions = Pick<ParsePointsOptions, 'dim' | 'onWarning'>;

/** The options of `writePoints`. */
export interface WritePointsOptions extends WriteOptions {
  /** For SVG and PNG: the rectangle or picture that frames the points. By default, their bounding box with a margin. */
  on?: DomainLike;
}

const DRAWN_FORMATS = ['svg', 'png'] as const;

/** The extensions of point files. */
export const POINT_EXTENSIONS: readonly string[] = POINT_FORMATS.map((format) => `.${format}`);

/** All that `writePoints` writes: point files, and drawings of points in the plane. */
export const POINT_OUTPUT_EXTENSIONS: readonly string[] = [...POINT_EXTENSIONS, '.svg', '.png'];

/** The options with which `parsePoints` reads the content of the file at `path`. */
const parsingOf = (path: string, options: ReadPointsOptions): ParsePointsOptions => ({
  ...options,
  format: [...POINT_FORMATS, ...MESH_FORMATS].find((known) => known === extensionOf(path)),
  loadResource: resourcesOf(path),
  onWarning: warningsOf(path, options.onWarning),
});

/** Reads a point file as `parsePoints` does. Rejects with a `DataError` that names the file, the line and the cause. */
export function readPoints(path: string, options: ReadPointsOptions = {}): Promise<PointSet> {
  return parseFile(path, (bytes) => parsePoints(bytes, parsingOf(path, options)));
}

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

function refuseDrawing(path: string): never {
  throw new UsageError(
    `${path}: only points in a rectangle or on a picture can be drawn; write one of ${POINT_EXTENSIONS.join(', ')}`,
  );
}

function sheetOf(path: string, domain: DomainLike): Sheet {
  if (isPicture(domain)) return { size: [domain.width, domain.height], yDown: true };
  if (domain !== 'box' && ('positions' in domain || 'attributes' in domain)) refuseDrawing(path);
  const { size } = resolveBox(domain === 'box' ? {} : (domain as Box));
  return size.length === 2 ? { size } : refuseDrawing(path);
}

/** Throws a `UsageError`, before the points are made, if `path` asks for a drawing and `domain` is no plane. */
export function checkDrawable(path: string, domain: DomainLike): void {
  if (DRAWN_FORMATS.some((format) => format === extensionOf(path))) sheetOf(path, domain);
}

/**
 * Writes points whole or not at all, in the format that the extension picks. Points in the plane may also be drawn, as
 * SVG or PNG. Rejects with a `UsageError` for an unknown extension, or else a `DataError`.
 */
export async function writePoints(path: string, points: PointSet, given: WritePointsOptions = {}): Promise<void> {
  const { on, ...options } = given;
  const format = outputFormat(path, [...POINT_FORMATS, ...DRAWN_FORMATS]);
  if (format !== 'svg' && format !== 'png') {
    const onWarning = warningsOf(path, options.onWarning);
    return writeWhole(path, encodePoints(points, format, { ...options, onWarning }));
  }
  if (checkPoints(points).dim !== 2) refuseDrawing(path);
  const dots = planeDots(points.positions, on && sheetOf(path, on));
  return format === 'svg' ? writeWhole(path, dotsToSvg(dots)) : writePicture(path, dotsToPicture(dots));
}
