// One definition of each option serves the library, the command line and pipeline files.
import { UsageError } from './errors.js';
import { closeWord } from './suggest.js';

/** The definition of one option: its values, its default and its line of help. */
export interface OptionSpec {
  /** A `count` is a whole number that may be written `8500`, `8.5k` or `1e6`. A `choice` is one of `words`. */
  kind: 'count' | 'integer' | 'number' | 'flag' | 'choice' | 'text';
  /** One line for `--help` and the pipeline schema. */
  summary: string;
  default?: number | string | boolean;
  /** The choices, or words that a numeric option takes beside numbers. */
  words?: readonly string[];
  min?: number;
  /** A bound that the value must exceed. */
  above?: number;
  max?: number;
  /** The library takes a function or an array here too, and checks it where it is used. */
  open?: boolean;
  /** A `text` option takes a number too. */
  orNumber?: boolean;
  /** The one-letter flag. */
  short?: string;
  /** What `--help` calls the value. */
  value?: string;
}

/** Keys are camelCase, as in the library and in pipelines; the command line spells them with hyphens. */
export type OptionTable = Readonly<Record<string, OptionSpec>>;

type KeysWithDefault<T> = { [K in keyof T]: T[K] extends { default: unknown } ? K : never }[keyof T];

/** `Options` with every key that has a default in `Table` filled in. */
export type Resolved<Options, Table> = Options & {
  [K in KeysWithDefault<Table> & keyof Options]-?: NonNullable<Options[K]>;
};

/** The option `seed`, for everything random. */
export const SEED = {
  kind: 'integer',
  min: 0,
  default: 1,
  summary: 'the same seed gives the same result',
} as const satisfies OptionSpec;

/** The option `threads`. */
export const THREADS = {
  kind: 'integer',
  min: 1,
  max: 256,
  summary: 'most threads to use (default: one per core, up to 8); the result is the same for any number',
} as const satisfies OptionSpec;

const SUFFIXES: Record<string, number> = { k: 1e3, m: 1e6 };

function toNumber(spec: OptionSpec, value: unknown): number {
  if (typeof value === 'number') return value;
  if (typeof value !== 'string') return NaN;
  const match = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)([km])?$/i.exec(value.trim());
  if (!match || (match[2] && spec.kind !== 'count')) return NaN;
  return match[2] ? Number((Number(match[1]) * SUFFIXES[match[2].toLowerCase()]).toPrecision(15)) : Number(match[1]);
}

function describeNumber({ kind, min, above, max, words }: OptionSpec): string {
  const bounds = [
    min === undefined ? '' : `at least ${min}`,
    above === undefined ? '' : `above ${above}`,
    max === undefined ? '' : `at most ${max}`,
  ].filter(Boolean);
  const number = kind === 'number' ? 'a number' : 'a whole number';
  return [...(words ?? []), bounds.length > 0 ? `${number} (${bounds.join(', ')})` : number].join(' or ');
}

/** The value as the library takes it: numbers written as text become numbers. Throws a `UsageError` naming `label`. */
export function checkOption(label: string, spec: OptionSpec, value: unknown): unknown {
  if (spec.open && value !== null && (typeof value === 'function' || typeof value === 'object')) return value;
  if (spec.orNumber && Number.isFinite(value)) return value;
  if (typeof value === 'string' && spec.words?.includes(value)) return value;
  const refuse = (wanted: string): never => {
    throw new UsageError(`${label} must be ${wanted}, not ${typeof value === 'string' ? `"${value}"` : String(value)}`);
  };
  if (spec.kind === 'choice') return refuse(`one of ${spec.words?.join(', ')}`);
  if (spec.kind === 'flag') return typeof value === 'boolean' ? value : refuse('true or false');
  if (spec.kind === 'text') return typeof value === 'string' && value !== '' ? value : refuse('text');
  const number = toNumber(spec, value);
  const valid =
    (spec.kind === 'number' ? Number.isFinite(number) : Number.isInteger(number)) &&
    number >= (spec.min ?? -Infinity) &&
    number > (spec.above ?? -Infinity) &&
    number <= (spec.max ?? Infinity);
  return valid ? number : refuse(describeNumber(spec));
}

/**
 * Checks `given` against `table` and fills in the defaults. `onProgress`, `signal` and the keys in `others` pass
 * unchecked; any other key is a `UsageError`.
 */
export function resolveOptions<Options extends object, Table extends OptionTable>(
  table: Table,
  given: Options,
  others: readonly (keyof Options & string)[] = [],
): Resolved<Options, Table> {
  const result: Record<string, unknown> = {};
  const unchecked: string[] = ['onProgress', 'signal', ...others];
  for (const [key, spec] of Object.entries(table)) if (spec.default !== undefined) result[key] = spec.default;
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined) continue;
    if (Object.hasOwn(table, key)) result[key] = checkOption(key, table[key], value);
    else if (unchecked.includes(key)) result[key] = value;
    else {
      const nearest = closeWord(key, [...Object.keys(table), ...unchecked]);
      const advice = nearest
        ? `the nearest is "${nearest}"`
        : `the options are ${[...Object.keys(table), ...unchecked].join(', ')}`;
      throw new UsageError(`unknown option "${key}"; ${advice}`);
    }
  }
  return result as Resolved<Options, Table>;
}

/** The entries of `options` that `table` defines. */
export function pickOptions<Options extends object, Table extends OptionTable>(
  table: Table,
  options: Options,
): Pick<Options, keyof Table & keyof Options> {
  const entries = Object.entries(options).filter(([key]) => Object.hasOwn(table, key));
  return Object.fromEntries(entries) as Pick<Options, keyof Table & keyof Options>;
}
