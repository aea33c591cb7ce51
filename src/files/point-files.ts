import { MESH_FORMATS, POINT_FORMATS, type WriteOptions } from '../io/formats.js';
import { encodePoints, parsePoints, type ParsePointsOptions } from '../io/points/points.js';
import type { PointSet } from '../mesh/mesh.js';
import { parseFile, resourcesOf, warningsOf } from './input.js';
import { writeWhole } from './output.js';
import { extensionOf, outputFormat } from './paths.js';

export type ReadPointsOptions = Pick<ParsePointsOptions, 'dim' | 'onWarning'>;

export const POINT_EXTENSIONS: readonly string[] = POINT_FORMATS.map((format) => `.${format}`);

/** Reads a point file as `parsePoints` does. Rejects with a `DataError` that names the file, the line and the cause. */
export function readPoints(path: string, options: ReadPointsOptions = {}): Promise<PointSet> {
  const format = [...POINT_FORMATS, ...MESH_FORMATS].find((known) => known === extensionOf(path));
  const onWarning = warningsOf(path, options.onWarning);
  return parseFile(path, (bytes) =>
    parsePoints(bytes, { ...options, format, loadResource: resourcesOf(path), onWarning }),
  );
}

/**
 * Writes points whole or not at all, in the format that the extension picks. Rejects with a `UsageError` for an
 * unknown extension, or else a `DataError`.
 */
export async function writePoints(path: string, points: PointSet, options: WriteOptions = {}): Promise<void> {
  const onWarning = warningsOf(path, options.onWarning);
  await writeWhole(path, encodePoints(points, outputFormat(path, POINT_FORMATS), { ...options, onWarning }));
}
