import { grouped } from '../../core/numerals.js';
import { resolve } from 'node:path';
import { naming, UsageError } from '../../core/errors.js';
import { checkOption, pickOptions, type OptionTable } from '../../core/options.js';
import { DOT_EXTENSIONS, writeDots } from '../../files/dot-files.js';
import { checkOutput } from '../../files/output.js';
import { extensionOf } from '../../files/paths.js';
import { PICTURE_EXTENSIONS, readPicture, writePicture } from '../../files/picture-files.js';
import { POINT_EXTENSIONS, writePoints } from '../../files/point-files.js';
import { progressive, PROGRESSIVE_OPTIONS, type ProgressiveOptions } from '../../imaging/progressive.js';
import { psnr, reconstruct, type PictureSamples } from '../../imaging/reconstruct.js';
import { firstSamples, sampleDots, samplePoints } from '../../imaging/sample-points.js';
import { WRITE_OPTIONS, type WriteOptions } from '../../io/formats.js';
import { progressiveSection, psnrText, type Snapshot } from '../../report/picture-sections.js';
import type { Command } from '../command.js';
import { checkReport, saveReport } from '../report-option.js';
import { OUTPUT_OPTIONS, REPORT_OPTIONS, type OutputOptions, type ReportOptions } from '../shared-options.js';

const FILE_OPTIONS = {
  snapshots: { kind: 'text', value: 'N,N,...', summary: 'also write the result at these counts, as OUT-N.png' },
  points: {
    kind: 'text',
    value: 'FILE',
    summary: 'also write the samples: in order with their colours to a point file, or drawn as SVG or a picture',
  },
} as const satisfies OptionTable;

type Options = ProgressiveOptions &
  OutputOptions &
  ReportOptions &
  WriteOptions & { snapshots?: string; points?: string };

const isPointFile = (path: string): boolean => POINT_EXTENSIONS.includes(`.${extensionOf(path)}`);

/** The counts at which to write, rising, each with its file. The last is the whole result. */
function stopsOf({ count, output, snapshots }: Options): { count: number; output: string }[] {
  const spec = { ...PROGRESSIVE_OPTIONS.count, max: count };
  const counts = snapshots?.split(',').map((text) => checkOption('each of --snapshots', spec, text) as number);
  const early = [...new Set(counts)]
    .sort((a, b) => a - b)
    .map((stop) => ({ count: stop, output: output.replace(/\.[^.]+?(\.gz)?$/i, `-${stop}$&`) }));
  return [...early, { count, output }];
}

function checkOutputs(input: string, outputs: string[], { points, force }: Options): void {
  const checks = { inputs: [input], force };
  for (const path of outputs)
    checkOutput(path, { ...checks, extensions: [...PICTURE_EXTENSIONS, ...POINT_EXTENSIONS] });
  if (!points) return;
  checkOutput(points, { ...checks, extensions: DOT_EXTENSIONS });
  if (outputs.some((path) => resolve(path) === resolve(points))) {
    throw new UsageError(`${points} would be written twice: give --points a name of its own`);
  }
}

export default {
  operands: ['PICTURE'],
  description:
    'Samples a PNG, JPEG or WebP picture at farthest points, so that every prefix of the samples is well spread, and ' +
    'rebuilds it from the four samples nearest to each pixel. Writes the rebuilt picture, or the samples to a point file.',
  examples: [
    'bluemesh progressive photo.jpg -n 10k -o rebuilt.png',
    'bluemesh progressive photo.jpg -n 16k --adaptive --snapshots 256,1k,4k --points samples.svg -o rebuilt.png',
    'bluemesh progressive photo.jpg -n 4096 --method jitter -o jittered.png',
  ],
  options: { ...OUTPUT_OPTIONS, ...PROGRESSIVE_OPTIONS, ...FILE_OPTIONS, ...WRITE_OPTIONS, ...REPORT_OPTIONS },
  required: ['count', 'output'],
  async run(invocation) {
    const { operands, options, watch, note } = invocation;
    const { adaptive = false, method = PROGRESSIVE_OPTIONS.method.default, points, ascii, report } = options;
    const [input] = operands;
    if (options.snapshots && options.style === 'edges')
      throw new UsageError('the style "edges" has no order, so no snapshots');
    const stops = stopsOf(options);
    checkOutputs(input, stops.map(({ output }) => output).toReversed(), options);
    checkReport(invocation);
    const original = await readPicture(input);
    const take = (count: number): PictureSamples =>
      naming(input, () => progressive(original, { ...pickOptions(PROGRESSIVE_OPTIONS, options), count, ...watch }));
    const samples = take(options.count);
    const writeSamples = (path: string, some: PictureSamples): Promise<void> =>
      isPointFile(path)
        ? writePoints(path, samplePoints(some), { ascii, onWarning: note })
        : writeDots(path, sampleDots(some));
    const results: { count: number; output: string; psnr: number }[] = [];
    const shown: Snapshot[] = [];
    for (const { count, output } of stops) {
      // A part of another method's samples is not that method's pattern, so each count gets a set of its own.
      const some = method === 'fps' || count === options.count ? firstSamples(samples, count) : take(count);
      const picture = reconstruct(some, watch);
      await (isPointFile(output) ? writeSamples(output, some) : writePicture(output, picture));
      const result = { count, output, psnr: psnr(original, picture) };
      results.push(result);
      if (report) shown.push({ ...result, picture });
    }
    if (points) await writeSamples(points, samples);
    await saveReport(invocation, `Progressive sampling of ${input}`, () => [
      progressiveSection(original, samples, shown),
    ]);
    const order = adaptive ? 'adaptive' : options.style === 'edges' ? 'edge-aligned' : 'uniform';
    const kind = method === 'fps' ? order : method;
    const lines = results.map(
      ({ count, output, psnr: decibels }) =>
        `${grouped(count).padStart(grouped(options.count).length)} ${kind} ` +
        `${count === 1 ? 'sample' : 'samples'}, ${psnrText(decibels)}, written to ${output}`,
    );
    const { width, height } = original;
    return {
      json: { ...results.at(-1), method, adaptive, width, height, snapshots: results.slice(0, -1) },
      text: lines.join('\n'),
    };
  },
} satisfies Command<Options>;
