import type { OptionSpec } from '../../core/options.js';
import { findJumps, isUv } from '../attributes/corner-values.js';
import { detectCreases, sharpEdges } from './creases.js';
import { findMarks } from './marked.js';
import { labelNames } from '../regions/regions.js';
import type { Features, Surface } from '../surface.js';
import { borderEdges, flaggedEdges } from './places.js';

export type { Features };

/** A half-edge without a twin: a true border, or a cut (see `Surface.glued`). */
export const BORDER = 1;
/** An edge that is sharp, or that the file marks. */
export const CREASE = 2;
/** UVs jump here, or the material changes. */
export const SEAM = 4;
/** The region changes here, or an integer face property does. */
export const REGION = 32;
/** The file marks this edge. Inside a sheet it is a `CREASE` too. */
export const MARKED = 64;

/** The option `crease`. */
export const CREASE_OPTION = {
  kind: 'number',
  words: ['auto', 'off'],
  min: 0,
  max: 180,
  default: 'auto',
  value: 'DEGREES',
  summary: "keep edges sharper than this; auto keeps a machined part's and ignores a scan's noise",
} as const satisfies OptionSpec;

/** Which edges count as features, beside borders and junctions. */
export interface FeatureOptions {
  /** Edges sharper than this many degrees are creases. `'auto'` finds those of machined parts. */
  crease?: 'auto' | 'off' | number;
  /** Whether UV seams and material boundaries count. */
  seams?: boolean;
}

/**
 * Marks borders, creases, the boundaries of regions and, if asked, seams. With degrees, a crease is any edge whose
 * normals differ by more. An edge that the file marks is one whatever `crease` says.
 */
export function findFeatures(surface: Surface, { crease = 'auto', seams = false }: FeatureOptions = {}): Features {
  const { twins, source } = surface;
  const edges = new Uint8Array(twins.length);
  const mark = (found: Uint8Array, flag: number): void => {
    for (const h of flaggedEdges(found)) edges[h] |= flag;
  };
  for (const h of borderEdges(surface)) edges[h] = BORDER;
  if (crease !== 'off') mark(crease === 'auto' ? detectCreases(surface) : sharpEdges(surface, crease), CREASE);
  if (source.creases)
    findMarks(surface).forEach((edge, h) => {
      if (edge >= 0) edges[h] |= twins[h] < 0 ? MARKED : MARKED | CREASE;
    });
  const labels = labelNames(source);
  for (const [name, attribute] of Object.entries(source.attributes ?? {})) {
    const flags = (labels.includes(name) ? REGION : 0) | (seams && (isUv(name) || name === 'material') ? SEAM : 0);
    if (flags) mark(findJumps(surface, attribute), flags);
  }
  return { edges };
}
