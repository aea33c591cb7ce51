import type { OptionSpec } from '../../core/options.js';
import { findJumps } from '../attributes/corner-values.js';
import { detectCreases, sharpEdges } from './creases.js';
import type { Features, Surface } from '../surface.js';

export type { Features };

/** A half-edge without a twin: a true border, or a cut (see `Surface.glued`). */
export const BORDER = 1;
export const CREASE = 2;
/** UVs jump here, or the material changes. */
export const SEAM = 4;

export const CREASE_OPTION = {
  kind: 'number',
  words: ['auto', 'off'],
  min: 0,
  max: 180,
  default: 'auto',
  value: 'DEGREES',
  summary: "keep edges sharper than this; auto keeps a machined part's and ignores a scan's noise",
} as const satisfies OptionSpec;

export interface FeatureOptions {
  crease?: 'auto' | 'off' | number;
  seams?: boolean;
}

/** Marks borders, creases and, if asked, seams. With degrees, a crease is any edge whose normals differ by more. */
export function findFeatures(surface: Surface, { crease = 'auto', seams = false }: FeatureOptions = {}): Features {
  const { twins, source } = surface;
  const edges = new Uint8Array(twins.length);
  const mark = (found: Uint8Array, flag: number): void => {
    for (let h = 0; h < edges.length; h++) if (found[h]) edges[h] |= flag;
  };
  for (let h = 0; h < edges.length; h++) if (twins[h] < 0) edges[h] = BORDER;
  if (crease !== 'off') mark(crease === 'auto' ? detectCreases(surface) : sharpEdges(surface, crease), CREASE);
  for (const attribute of seams ? [source.attributes?.uv, source.attributes?.material] : [])
    if (attribute) mark(findJumps(surface, attribute), SEAM);
  return { edges };
}
