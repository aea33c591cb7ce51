import { type OptionTable, type Resolved, SEED } from '../core/options.js';
import type { Watch } from '../core/progress.js';
import type { MeshFormat } from '../io/formats.js';
import { CREASE_OPTION, type FeatureOptions } from '../mesh/features/features.js';
import { SIZING_OPTIONS, type SizingOptions } from '../sizing/sizing.js';

const METHODS = ['ppo', 'mps', 'fpo', 'fps', 'cvt', 'capcvt'] as const;

export const REMESH_OPTIONS = {
  count: {
    kind: 'count',
    short: 'n',
    min: 3,
    value: 'COUNT',
    summary: "the exact number of vertices (default: the input's)",
  },
  edgeLength: {
    kind: 'number',
    above: 0,
    value: 'L',
    summary: "instead of a count: the mean edge length, in the file's units",
  },
  tolerance: {
    kind: 'number',
    above: 0,
    max: 1,
    value: 'D',
    summary: 'instead of a count: the largest distance from the input, as a fraction of its diagonal',
  },
  method: { kind: 'choice', words: METHODS, default: 'ppo', summary: 'how the vertices are placed' },
  polish: { kind: 'flag', default: true, summary: "leave the method's points as they are, without the angle polish" },
  fit: {
    kind: 'flag',
    default: false,
    summary: 'let vertices leave the surface slightly, to bring the faces closer to it',
  },
  ...SIZING_OPTIONS,
  crease: CREASE_OPTION,
  border: {
    kind: 'choice',
    words: ['resample', 'keep'],
    default: 'resample',
    summary: 'what happens to the vertices on borders',
  },
  seams: {
    kind: 'choice',
    words: ['follow', 'ignore'],
    default: 'follow',
    summary: 'whether edges run along UV seams and material boundaries',
  },
  seed: SEED,
} as const satisfies OptionTable;

export interface RemeshOptions extends SizingOptions, Watch {
  /** The exact number of vertices. Give at most one of `count`, `edgeLength` and `tolerance`. */
  count?: number;
  /** The mean edge length, in the mesh's units. */
  edgeLength?: number;
  /** The largest Hausdorff distance, as a fraction of the bounding-box diagonal. */
  tolerance?: number;
  method?: (typeof METHODS)[number];
  polish?: boolean;
  fit?: boolean;
  crease?: FeatureOptions['crease'];
  border?: 'resample' | 'keep';
  seams?: 'follow' | 'ignore';
  seed?: number;
  /** The format that the result will be saved in. Promises are checked on the coordinates as it will round them. */
  format?: MeshFormat;
}

export type Settings = Resolved<RemeshOptions, typeof REMESH_OPTIONS>;
