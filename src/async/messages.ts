// What a thread and its caller send each other.
import type { Progress } from '../core/progress.js';

/** A call of the function `name`. Its options are the last of `args`. */
export interface Call {
  name: string;
  args: unknown[];
  /** Whether the caller listens for progress. */
  watched: boolean;
}

/** Any number of progress reports, then a result or an error. An error loses its class on the way, so `kind` names it. */
export type Reply = { progress: Progress } | { result: unknown } | { error: unknown; kind?: string };
