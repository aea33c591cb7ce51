import { stageNamer, type Watch } from '../core/progress.js';
import { columnsOf } from './wrap.js';

/** A bar on the terminal: `watch` draws it, and `clear` makes room for a message. */
export interface ProgressBar {
  watch: Watch;
  /** Takes the bar off the screen. It comes back with the next progress report. */
  clear: () => void;
}

/** A one-line bar on standard error, or nothing unless `visible`. It draws at once: the work never yields to timers. */
export function progressBar(visible: boolean): ProgressBar {
  if (!visible) return { watch: {}, clear: () => {} };
  let drawnAt = performance.now();
  const clear = (): void => void process.stderr.write('\r\x1b[K');
  const nameOf = stageNamer();
  const onProgress: Watch['onProgress'] = (progress) => {
    const [stage, { fraction }] = [nameOf(progress), progress];
    if (performance.now() - drawnAt < 100) return;
    drawnAt = performance.now();
    const bar = '█'.repeat(Math.round(24 * Math.min(1, Math.max(0, fraction)))).padEnd(24, '░');
    process.stderr.write(`\r\x1b[K${`${bar} ${stage}`.slice(0, columnsOf(process.stderr) - 1)}`);
  };
  return { watch: { onProgress }, clear };
}
