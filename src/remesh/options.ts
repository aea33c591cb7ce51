import { UsageError } from '../core/errors.js';
import { WELD_OPTIONS, type WeldOptions } from '../mesh/prepare.js';
import { checkOption, type OptionTable, type Resolved, resolveOptions, SEED } from '../core/options.js';
import type { Watch } from '../core/progress.js';
import { MESH_FORMATS, type MeshFormat } from '../io/formats.js';
import { CREASE_OPTION, type FeatureOptions } from '../mesh/features/features.js';
import type { PointSet } from '../mesh/mesh.js';
import { START_OPTION } from '../sample/start.js';
import { SIZING_OPTIONS, type SizingOptions } from '../sizing/sizing.js';

const METHODS = ['ppo', 'mps', 'fpo', 'fps', 'cvt', 'capcvt'] as const;

/** The definitions of `RemeshOptions`. */
export const REMESH_OPTIONS = {
  count: {
    kind: 'count',
    short: 'n',
    min: 3,
    words: ['auto'],
    value: 'COUNT',
    summary:
      "the exact number of vertices, or auto for few that stay within 0.25% of the diagonal (default: the input's, or more if the shape needs them)",
  },
  edgeLength: {
    kind: 'text',
    orNumber: true,
    open: true,
    value: 'L',
    summary:
      "instead of a count: the mean edge length, in the file's units; or a vertex property that holds it, or REGION=L,...",
  },
  tolerance: {
    kind: 'number',
    above: 0,
    max: 1,
    value: 'D',
    summary: 'instead of a count: the largest distance from the input, as a fraction of its diagonal',
  },
  maxError: { kind: 'number', above: 0, value: 'LENGTH', summary: "the same as a tolerance, but in the file's units" },
  maxEdge: { kind: 'number', above: 0, value: 'LENGTH', summary: "no edge is longer than this, in the file's units" },
  detail: {
    kind: 'number',
    min: 0,
    value: 'LENGTH',
    summary:
      "merge what is smaller than this, in the file's units; 0 keeps all detail, and every vertex on the input (default: 0.1% of each part's diagonal)",
  },
  method: { kind: 'choice', words: METHODS, default: 'ppo', summary: 'how the vertices are placed' },
  start: START_OPTION,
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
  only: {
    kind: 'text',
    open: true,
    value: 'REGION,...',
    summary: 'remesh these regions, and leave the rest exactly as it is',
  },
  lock: {
    kind: 'text',
    value: 'PROPERTY',
    summary: 'leave the faces or vertices where this property is not 0 exactly as they are',
  },
  ...WELD_OPTIONS,
  seed: SEED,
} as const satisfies OptionTable;

/** The options of `remesh`. */
export interface RemeshOptions extends SizingOptions, WeldOptions, Watch {
  /**
   * The exact number of vertices, or `'auto'` for few that keep within a tolerance, by default 0.0025. Give at most one
   * of a number here, `edgeLength`, `tolerance` and `maxError`. With none, the input's count is kept if that keeps every
   * promise and the shape; otherwise there are more vertices, and a warning says so.
   */
  count?: number | 'auto';
  /**
   * The mean edge length, in the mesh's units; or the name of a vertex property that holds it; or one for each region,
   * as `{ inlet: 0.1, '*': 0.5 }` or `'inlet=0.1,0.5'`. Without `*`, the other regions get the greatest.
   */
  edgeLength?: number | string | Readonly<Record<string, number>>;
  /** The largest Hausdorff distance, as a fraction of the bounding-box diagonal. */
  tolerance?: number;
  /** The same, in the mesh's units. */
  maxError?: number;
  /** No edge is longer than this, in the mesh's units. */
  maxEdge?: number;
  /**
   * Steps and slivers smaller than this, in the mesh's units, are merged, and at a fault vertices may leave the surface
   * by as much. 0 allows neither. Default: a thousandth of each part's diagonal, and at most a quarter of an edge;
   * at a stubborn fault, up to three times that, but no more than a thousandth of the whole.
   */
  detail?: number;
  /** How the vertices are placed before the polish. Default: `'ppo'`. */
  method?: (typeof METHODS)[number];
  /** The points that the method begins from; `mps` and `fps` take them as they are. Their number is the default `count`. */
  start?: PointSet;
  /** Whether the angles are polished and faults repaired. Default: true. */
  polish?: boolean;
  /** Whether vertices may leave the surface to bring the faces closer to it. Default: false. */
  fit?: boolean;
  /** Edges sharper than this many degrees are kept. Default: `'auto'`, which keeps those of machined parts. */
  crease?: FeatureOptions['crease'];
  /** `'keep'` leaves the vertices and edges of borders as they are. Default: `'resample'`. */
  border?: 'resample' | 'keep';
  /** Whether edges run along UV seams and material boundaries. Default: `'follow'`. */
  seams?: 'follow' | 'ignore';
  /** The regions to remesh. The rest stays exactly as it is, and counts towards `count`. Default: all. */
  only?: string | readonly string[];
  /** A face or vertex property, or a region. What it marks with a value other than 0 stays exactly as it is. */
  lock?: string;
  /** The same seed gives the same result. Default: 1. */
  seed?: number;
  /** The format that the result will be saved in. Promises are checked on the coordinates as it will round them. */
  format?: MeshFormat;
}

/** The options, checked and with their defaults. */
export type Settings = Resolved<RemeshOptions, typeof REMESH_OPTIONS>;

/** Checks the options and fills in the defaults. Throws a `UsageError`. */
export function resolveRemeshOptions(options: RemeshOptions): Settings {
  const settings = resolveOptions(REMESH_OPTIONS, options, ['format']);
  const { count, edgeLength, tolerance, maxError, only, format } = settings;
  const isBounded = count === 'auto' && (tolerance ?? maxError) !== undefined;
  if (
    [isBounded ? undefined : count, edgeLength, tolerance, maxError].filter((size) => size !== undefined).length > 1
  ) {
    throw new UsageError('give only one of a count, an edge length, a tolerance and a greatest error');
  }
  if (edgeLength !== undefined && typeof edgeLength !== 'object' && !Number.isNaN(Number(edgeLength)))
    settings.edgeLength = checkOption('edgeLength', REMESH_OPTIONS.maxEdge, edgeLength) as number;
  if (only !== undefined && ![only].flat().every((name) => typeof name === 'string'))
    throw new UsageError('only must be the names of regions');
  if (format !== undefined) {
    const named = typeof format === 'string' ? format.toLowerCase() : format;
    settings.format = checkOption('format', { kind: 'choice', words: MESH_FORMATS, summary: '' }, named) as MeshFormat;
  }
  return settings;
}
