/** What `onProgress` is told. */
export interface Progress {
  /** What is being done, in a word or two. */
  stage: string;
  /** How much of that stage is done, from 0 to 1. */
  fraction: number;
}

/** Options of every long function. The signal is read each time progress is reported. */
export interface Watch {
  /** Is told now and then how far the work has come. */
  onProgress?: (progress: Progress) => void;
  /** Once it is aborted, the function throws its reason. */
  signal?: AbortSignal;
}

/** Reports progress, and throws the signal's reason if the caller has given up. */
export function tick(watch: Watch, stage: string, fraction: number): void {
  watch.onProgress?.({ stage, fraction });
  watch.signal?.throwIfAborted();
}

/**
 * Returns a function that words each report of one job. A stage that is gone through again gets the number of its
 * pass, so that a bar never starts anew under the same words.
 */
export function stageNamer(): (progress: Progress) => string {
  const seen = new Map<string, { pass: number; fraction: number }>();
  return ({ stage, fraction }) => {
    const last = seen.get(stage) ?? { pass: 1, fraction };
    const pass = last.pass + Number(fraction < last.fraction);
    seen.set(stage, { pass, fraction });
    return pass > 1 ? `${stage}, pass ${pass}` : stage;
  };
}
