import type { SampleOptions } from '../sample/options.js';
import type { readDomain } from './domain-files.js';
import { readPointsFor } from './point-files.js';
import { extensionOf } from './paths.js';
import { PICTURE_EXTENSIONS, readPicture } from './picture-files.js';

/** The options of `sample` that may name a file. */
export const SAMPLE_FILES = ['start', 'density'] as const;

/** Whether the value of an option that may name a file does so: a density's only if it is a picture's name. */
export const namesSampleFile = (key: string, value: unknown): value is string =>
  typeof value === 'string' && (key !== 'density' || PICTURE_EXTENSIONS.includes(`.${extensionOf(value)}`));

/** The options, with the points and the picture that they name in place of the names. */
export async function withSampleFiles<Options extends Pick<SampleOptions, (typeof SAMPLE_FILES)[number]>>(
  options: Options,
  domain: Awaited<ReturnType<typeof readDomain>>,
  onWarning?: (message: string) => void,
): Promise<Options> {
  const { start, density } = options as Record<string, unknown>;
  return {
    ...options,
    ...(namesSampleFile('start', start) && { start: await readPointsFor(start, domain, onWarning) }),
    ...(namesSampleFile('density', density) && { density: await readPicture(density) }),
  };
}
