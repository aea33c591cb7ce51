import { UsageError } from './errors.js';

/** The largest inputs and results that bluemesh takes on. Anything larger is refused before work starts. */
export const LIMITS = { faces: 50_000_000, vertices: 150_000_000, points: 10_000_000 } as const;

/** Throws a `UsageError` if `count` points, asked for or implied by `cause`, pass the limit. */
export function checkPointLimit(count: number, cause: string): void {
  if (count <= LIMITS.points) return;
  const asked = count < 1e15 ? Math.round(count).toLocaleString('en-US') : count.toPrecision(2);
  throw new UsageError(`${cause} needs about ${asked} points; the limit is ${LIMITS.points.toLocaleString('en-US')}`);
}
