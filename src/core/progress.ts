export interface Progress {
  /** What is being done, in a word or two. */
  stage: string;
  /** How much of that stage is done, from 0 to 1. */
  fraction: number;
}

/** Options of every long function. The signal is read each time progress is reported. */
export interface Watch {
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
}

/** Reports progress, and throws the signal's reason if the caller has given up. */
export function tick(watch: Watch, stage: string, fraction: number): void {
  watch.onProgress?.({ stage, fraction });
  watch.signal?.throwIfAborted();
}
