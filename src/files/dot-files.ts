import type { WriteOptions } from '../io/formats.js';
import { dotsToPicture, dotsToSvg, type Dots, type DrawOptions } from '../imaging/dots.js';
import { writeWhole } from './output.js';
import { outputFormat } from './paths.js';
import { PICTURE_EXTENSIONS, writePicture } from './picture-files.js';
import { POINT_EXTENSIONS, writePoints } from './point-files.js';

/** The extensions that `writeDots` takes. */
export const DOT_EXTENSIONS: readonly string[] = ['.svg', ...PICTURE_EXTENSIONS, ...POINT_EXTENSIONS];

/**
 * Writes dots whole or not at all, as the extension says: SVG, a picture, or points with a `radius`. Rejects with a
 * `UsageError` for an unknown extension, or else a `DataError`.
 */
export async function writeDots(path: string, dots: Dots, options: DrawOptions & WriteOptions = {}): Promise<void> {
  const { scale, ...pointOptions } = options;
  const formats = DOT_EXTENSIONS.map((known) => known.slice(1));
  const format = outputFormat(path, formats);
  if (format === 'svg') return writeWhole(path, dotsToSvg(dots, { scale }));
  if (PICTURE_EXTENSIONS.includes(`.${format}`)) return writePicture(path, dotsToPicture(dots, { scale }));
  const radius = { on: 'vertex', size: 1, data: dots.radii } as const;
  const attributes = format === 'xyz' ? undefined : { radius };
  return writePoints(path, { dim: 2, positions: dots.positions, attributes }, pointOptions);
}
