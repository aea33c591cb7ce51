// What `correlations` learns and `synthesize` follows. It is plain JSON, and a file of it is read by all later versions.
import { DataError } from '../core/errors.js';
import type { Extent } from '../domain/fields/extent.js';
import { Kernel, KERNEL_LIMITS } from './kernel.js';
import type { SmoothMap } from './smooth-map.js';

/** The `format` that marks a JSON file as a model. */
export const MODEL_FORMAT = 'bluemesh-correlations';
/** The version of the models that are written, and the latest that is read. */
export const MODEL_VERSION = 1;

/** The disk in which a basis curve was found. */
export interface Patch {
  /** Where the disk lies. */
  center: number[];
  /** How far it reaches. */
  radius: number;
}

/** What `correlations` learns and `synthesize` follows. It is stored as JSON with the same keys. */
export interface CorrelationModel {
  /** Marks a file as such a model. */
  format: typeof MODEL_FORMAT;
  /** Of this format. */
  version: number;
  /** The number of points that it was learnt from. */
  count: number;
  /** The bounding box of their domain. */
  domain: Extent;
  /** The width of the kernel, in units of the local d_max. */
  sigma: number;
  /** The distances at which the curves are sampled, in the same units. */
  r: number[];
  /** The basis pair correlations, from the most even to the most clustered. */
  basis: number[][];
  /** For each curve, the neighbourhood that is most like it. */
  patches: Patch[];
  /** The radius of the intensity's kernel, in d_max, or null if the intensity is even. */
  smoothness: number | null;
  /** One number per node: the density over its mean. A single node means an even density. */
  intensity: SmoothMap;
  /** For each node, the weight of each basis curve. They sum to 1. */
  weights: SmoothMap;
}

/** The estimator with which a model's curves were measured. */
export const kernelOf = ({ sigma, r }: CorrelationModel): Kernel => new Kernel(sigma, r[r.length - 1]);

function demand(holds: boolean, key: string, wanted: string): void {
  if (!holds) throw new DataError(`the model's "${key}" must be ${wanted}`);
}

const isRow = (row: unknown, length: number, least = -Infinity): boolean =>
  Array.isArray(row) && row.length === length && row.every((value) => Number.isFinite(value) && value >= least);

function checkRows(rows: unknown, key: string, length: number, least?: number): void {
  demand(Array.isArray(rows) && rows.length > 0, key, 'a list that is not empty');
  const bad = (rows as unknown[]).findIndex((row) => !isRow(row, length, least));
  const numbers = `a list of ${length} ${length === 1 ? 'number' : 'numbers'}`;
  demand(bad < 0, `${key}[${bad}]`, least === undefined ? numbers : `${numbers}, none below ${least}`);
}

function checkMap(map: SmoothMap, key: string, { lower, size }: Extent, width: number): void {
  checkRows(map?.positions, `${key}.positions`, size.length);
  checkRows(map.values, `${key}.values`, width, 0);
  demand(map.values.length === map.positions.length, `${key}.values`, 'as long as its positions');
  const slack = 0.01 * Math.max(...size);
  const outside = map.positions.findIndex((node) =>
    node.some((x, k) => x < lower[k] - slack || x > lower[k] + size[k] + slack),
  );
  demand(outside < 0, `${key}.positions[${outside}]`, 'inside the domain');
}

/** Returns the model, or throws a `DataError` that names the entry at fault. */
export function checkModel(given: unknown): CorrelationModel {
  const model = given as CorrelationModel;
  if ((model?.format as unknown) !== MODEL_FORMAT) {
    throw new DataError(
      `this is not a correlation model: it lacks "format": "${MODEL_FORMAT}"; "bluemesh correlations" writes one`,
    );
  }
  const { version, count, domain, sigma, r, basis } = model;
  demand(Number.isInteger(version) && version >= 1, 'version', 'a whole number from 1 on');
  if (version > MODEL_VERSION) {
    throw new DataError(
      `the model has version ${version}, and this bluemesh reads up to ${MODEL_VERSION}; update bluemesh`,
    );
  }
  demand(Number.isInteger(count) && count > 0, 'count', 'a whole number above 0');
  demand(['box', 'picture', 'surface'].includes(domain?.kind), 'domain.kind', 'box, picture or surface');
  const dim = domain.kind === 'surface' ? 3 : 2;
  demand(isRow(domain.lower, dim), 'domain.lower', `a list of ${dim} numbers`);
  const sides = isRow(domain.size, dim, 0) ? domain.size.filter((side) => side > 1e-30 && side < 1e30) : [];
  demand(sides.length >= 2, 'domain.size', `a list of ${dim} lengths`);
  const { sigma: widths, range: ranges } = KERNEL_LIMITS;
  demand(
    typeof sigma === 'number' && sigma >= widths.min && sigma <= widths.max,
    'sigma',
    `from ${widths.min} to ${widths.max}`,
  );
  const range = isRow(r, r?.length) ? r[r.length - 1] : NaN;
  demand(
    range >= ranges.min && range <= ranges.max,
    'r',
    `a list of distances that ends between ${ranges.min} and ${ranges.max}`,
  );
  const { radii } = kernelOf(model);
  const even = r.length === radii.length && r.every((value, k) => Math.abs(value - radii[k]) < 1e-3);
  demand(even, 'r', `${radii.length} evenly spaced distances from 0`);
  checkRows(basis, 'basis', r.length, 0);
  checkMap(model.intensity, 'intensity', domain, 1);
  checkMap(model.weights, 'weights', domain, basis.length);
  const empty = model.weights.values.findIndex((row) => Math.abs(row.reduce((a, b) => a + b) - 1) > 0.01);
  demand(empty < 0, `weights.values[${empty}]`, 'weights that sum to 1');
  return model;
}
