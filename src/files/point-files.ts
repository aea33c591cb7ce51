import { UsageError } from '../core/errors.js';
import { type Box, resolveBox } from '../domain/box.js';
import type { DomainLike } from '../domain/open.js';
import { isPicture } from '../domain/picture.js';
import { dotsToPicture, dotsToSvg } from '../imaging/dots.js';
import { planeDots, type Sheet } from '../imaging/sample-points.js';
import { MESH_FORMATS, POINT_FORMATS, type WriteOptions } from '../io/formats.js';
import { encodePoints, parsePoints, type ParsePointsOptions } from '../io/points/points.js';
import { checkPoints } from '../io/validate.js';
import type { PointSet } from '../mesh/mesh.js';
import { parseFile, resourcesOf, warningsOf } from './input.js';
import { writeWhole } from './output.js';
import { extensionOf, outputFormat } from './paths.js';
import { writePicture } from './picture-files.js';

export type ReadPointsOptions = Pick<ParsePointsOptions, 'dim' | 'onWarning'>;

export interface WritePointsOptions extends WriteOptions {
  /** For SVG and PNG: the rectangle or picture that frames the points. By default, their bounding box with a margin. */
  on?: DomainLike;
}

const DRAWN_FORMATS = ['svg', 'png'] as const;

export const POINT_EXTENSIONS: readonly string[] = POINT_FORMATS.map((format) => `.${format}`);

/** All that `writePoints` writes: point files, and drawings of points in the plane. */
export const POINT_OUTPUT_EXTENSIONS: readonly string[] = [...POINT_EXTENSIONS, '.svg', '.png'];

/** The options with which `parsePoints` reads the content of the file at `path`. */
export const parsingOf = (path: string, options: ReadPointsOptions): ParsePointsOptions => ({
  ...options,
  format: [...POINT_FORMATS, ...MESH_FORMATS].find((known) => known === extensionOf(path)),
  loadResource: resourcesOf(path),
  onWarning: warningsOf(path, options.onWarning),
});

/** Reads a point file as `parsePoints` does. Rejects with a `DataError` that names the file, the line and the cause. */
export function readPoints(path: string, options: ReadPointsOptions = {}): Promise<PointSet> {
  return parseFile(path, (bytes) => parsePoints(bytes, parsingOf(path, options)));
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
