// `stipple` with several pictures.
import { grouped } from '../core/numerals.js';
import { naming, UsageError } from '../core/errors.js';
import { pickOptions } from '../core/options.js';
import { tick } from '../core/progress.js';
import { DOT_EXTENSIONS, writeDots } from '../files/dot-files.js';
import { checkOutput } from '../files/output.js';
import { readPicture } from '../files/picture-files.js';
import type { DrawOptions } from '../imaging/dots.js';
import { frameStippler, solidInkHint, STIPPLE_OPTIONS, type StippleOptions } from '../imaging/stipple.js';
import type { WriteOptions } from '../io/formats.js';
import type { Invocation, Outcome } from './command.js';
import type { OutputOptions, ReportOptions } from './shared-options.js';

type Options = StippleOptions & DrawOptions & OutputOptions & ReportOptions & WriteOptions;

/** Stipples the operands in the order given. Each frame is written as soon as it is done, with its number in its name. */
export async function stippleFilm({ operands, options, watch, note }: Invocation<Options>): Promise<Outcome> {
  const { count, output, force, scale, ascii, report } = options;
  if (report) throw new UsageError('--report shows one picture, not several frames');
  const stippleNext = frameStippler(pickOptions(STIPPLE_OPTIONS, options));
  const numberOf = (frame: number): string => String(frame + 1).padStart(String(operands.length).length, '0');
  const outputs = operands.map((_, frame) => output.replace(/\.[^.]+?(\.gz)?$/i, `-${numberOf(frame)}$&`));
  for (const path of outputs) checkOutput(path, { inputs: operands, force, extensions: DOT_EXTENSIONS });
  const frames = [];
  let hint: string | undefined;
  for (const [frame, input] of operands.entries()) {
    tick(watch, 'stippling frames', frame / operands.length);
    const picture = await readPicture(input);
    const dots = naming(input, () => stippleNext(picture));
    if (!hint && (hint = solidInkHint(dots, options))) note(`${input}: ${hint}`);
    await writeDots(outputs[frame], dots, { scale, ascii, onWarning: note });
    frames.push({ input, output: outputs[frame], toneCorrelation: dots.toneCorrelation });
  }
  const text = `${frames.length} frames of ${grouped(count)} dots, written to ${outputs[0]} ... ${outputs.at(-1)}`;
  return { json: { count, frames }, text };
}
