import type { RunOptions } from './options.js';
import type { PipelineRun } from './run.js';

export type { JobResult } from './rows.js';
export type { PipelineRun, RunOptions };

/**
 * Runs a pipeline file as `bluemesh run` does. Rejects before any work with a `DataError` for a mistake in the file,
 * and with a `UsageError` for a wrong option. A job that fails does not reject: it is listed in `unmet`.
 */
export async function runPipeline(path: string, options: RunOptions = {}): Promise<PipelineRun> {
  return (await import('./run.js')).run(path, options);
}
