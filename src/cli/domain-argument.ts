// The DOMAIN of `sample`, `analyze`, `correlations` and `synthesize`.
import { pickOptions } from '../core/options.js';
import { BOX_OPTIONS, type Box } from '../domain/box.js';
import { TONE_OPTIONS, type Tone } from '../domain/picture.js';
import { readDomain } from '../files/domain-files.js';
import type { Invocation } from './command.js';

/** The flags that describe a DOMAIN: the shape of a box, or the tone of a picture. */
export type DomainOptions = Box & Tone;

/** The flags that go with a DOMAIN. */
export const DOMAIN_OPTIONS = { ...BOX_OPTIONS, ...TONE_OPTIONS };

/** A sentence for `--help`. */
export const DOMAIN_HELP =
  'DOMAIN is a mesh file, a picture (in pixels, y down), or "box" with --dim, --size and --periodic.';

/** Loads the DOMAIN called `name`. With `textures`, a mesh's textures are decoded, so that points can take colours. */
export function domainArgument(
  name: string,
  { options, note }: Pick<Invocation<DomainOptions>, 'options' | 'note'>,
  { textures = false } = {},
): ReturnType<typeof readDomain> {
  return readDomain(name, { ...pickOptions(DOMAIN_OPTIONS, options), textures, onWarning: note });
}
