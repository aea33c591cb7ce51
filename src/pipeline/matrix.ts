import { UsageError } from '../core/errors.js';
import type { Options } from './stage.js';

const MOST_JOBS = 100_000;

/** Throws a `UsageError` if a pipeline may not have so many jobs. */
export function checkJobCount(count: number): void {
  if (count > MOST_JOBS)
    throw new UsageError(`this makes more than the limit of ${MOST_JOBS.toLocaleString('en-US')} jobs`);
}

/** How many combinations the matrices have in all. Check this before making them. */
export const countOf = (matrices: readonly Record<string, unknown[]>[]): number =>
  matrices.reduce((sum, matrix) => sum + Object.values(matrix).reduce((count, { length }) => count * length, 1), 0);

/** Every way to pick one value of each option. The first option changes most slowly, and the seed fastest. */
export function combinations(matrix: Record<string, unknown[]>): Options[] {
  const axes = Object.entries(matrix).sort(([a], [b]) => Number(a === 'seed') - Number(b === 'seed'));
  return axes.reduce<Options[]>(
    (picks, [key, values]) => picks.flatMap((pick) => values.map((value) => ({ ...pick, [key]: value }))),
    [{}],
  );
}

/** The items with the same key, in the order in which each key first comes. */
export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}
