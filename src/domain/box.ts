import { UsageError } from '../core/errors.js';
import { checkOption, resolveOptions, type OptionSpec, type OptionTable } from '../core/options.js';
import { MOST_DIMENSIONS } from './domain.js';

/** A box with a corner at the origin. */
export interface Box {
  /** By default, the number of sides in `size`, or else 2. */
  dim?: number;
  /** The length of each side, as a list or as text such as "2x1"; or one length for all. By default 1. */
  size?: readonly number[] | number | string;
  /** Join opposite sides. */
  periodic?: boolean;
}

/** The definitions of the keys of `Box`. */
export const BOX_OPTIONS = {
  dim: { kind: 'integer', min: 1, max: MOST_DIMENSIONS, value: 'D', summary: 'dimensions of the box (default 2)' },
  size: { kind: 'text', open: true, value: 'WxH', summary: 'sides of the box, or one length for all (default 1)' },
  periodic: { kind: 'flag', summary: 'join opposite sides of the box' },
} as const satisfies OptionTable;

const SIDE = { kind: 'number', min: 1e-15, max: 1e15, summary: 'a side of the box' } as const satisfies OptionSpec;
/** In a periodic box, every search meets a copy of each point for each time it spans the shortest side. */
const MOST_ASPECT = { periodic: 1e3, bounded: 1e6 };

/** The box's sides and whether it is periodic. Throws a `UsageError` if the description is at fault. */
export function resolveBox(box: Box): { size: number[]; periodic: boolean } {
  const given = typeof box.size === 'number' ? { ...box, size: [box.size] } : box;
  const { dim, size = [1], periodic = false } = resolveOptions(BOX_OPTIONS, given);
  const listed = typeof size === 'string' ? size.split(/[x×,]/i) : Array.from(size as readonly number[]);
  const sides = listed.map((side) => checkOption('each side in size', SIDE, side) as number);
  if (sides.length === 1) return { size: Array.from({ length: dim ?? 2 }, () => sides[0]), periodic };
  if (sides.length !== (dim ?? sides.length)) throw new UsageError(`size has ${sides.length} sides, but dim is ${dim}`);
  checkOption('the number of sides in size', BOX_OPTIONS.dim, sides.length);
  const aspect = MOST_ASPECT[periodic ? 'periodic' : 'bounded'];
  if (Math.max(...sides) > aspect * Math.min(...sides)) {
    throw new UsageError(`the longest side of this box may be at most ${aspect} times the shortest`);
  }
  return { size: sides, periodic };
}
