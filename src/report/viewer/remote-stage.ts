// Calls to a stage. All viewers of a page share one worker, and so one WebGL context.
import { startThread, type Thread } from '../../parallel/thread.js';
import type { Answer, Request, Stage } from './stage.js';
// oxlint-disable-next-line import/default -- the build makes this export
import script from './stage.js?bundle';

/** Calls a method of a stage. */
export type RemoteStage = <Method extends keyof Stage>(
  method: Method,
  ...args: Parameters<Stage[Method]>
) => Promise<Awaited<ReturnType<Stage[Method]>>>;

const awaited: ((answer: Answer) => void)[] = [];
let thread: Thread | undefined;
let stageCount = 0;

function onFailure({ message }: Error): void {
  thread?.stop();
  thread = undefined;
  for (const settle of awaited.splice(0)) settle({ error: message });
}

/** A new stage. */
export function openStage(): RemoteStage {
  const id = stageCount++;
  return async (method, ...args) => {
    thread ??= startThread<Answer>(script, { onMessage: (answer) => awaited.shift()?.(answer), onFailure });
    thread.post([id, method, args] satisfies Request);
    const answer = await new Promise<Answer>((settle) => awaited.push(settle));
    if ('error' in answer) throw new Error(answer.error);
    return answer.value as never;
  };
}
