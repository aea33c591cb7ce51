import { counted, significant } from '../../core/numerals.js';
import { naming } from '../../core/errors.js';
import { pickOptions } from '../../core/options.js';
import { checkOutput } from '../../files/output.js';
import { checkDrawable, POINT_OUTPUT_EXTENSIONS, writePoints } from '../../files/point-files.js';
import { namesSampleFile, SAMPLE_FILES, withSampleFiles } from '../../files/sample-files.js';
import { WRITE_OPTIONS, type WriteOptions } from '../../io/formats.js';
import { describeRepairs } from '../../mesh/prepare.js';
import { resolveSampleOptions, SAMPLE_OPTIONS, type SampleOptions } from '../../sample/options.js';
import { sample, type Samples } from '../../sample/sample.js';
import type { Command } from '../command.js';
import { DOMAIN_HELP, DOMAIN_OPTIONS, domainArgument, type DomainOptions } from '../domain-argument.js';
import { checkReport, saveReport } from '../report-option.js';
import { OUTPUT_OPTIONS, type OutputOptions, REPORT_OPTIONS, type ReportOptions } from '../shared-options.js';

type Options = SampleOptions & DomainOptions & OutputOptions & WriteOptions & ReportOptions;

function summarize(
  { count, method, dMax, radius, nearestMin, nearestAvg, coverage, capacity }: Samples,
  output: string,
): string {
  const inSpacings = (label: string, value?: number): string[] =>
    value !== undefined && Number.isFinite(value)
      ? [`${label.padEnd(15)}${value.toFixed(3)} d_max (${significant(value * dMax)})`]
      : [];
  return [
    `${counted(count, 'point')} by ${method}, written to ${output}`,
    `d_max          ${dMax.toPrecision(6)}`,
    ...(radius === undefined ? [] : [`radius         ${(radius / dMax).toFixed(3)} d_max (${significant(radius, 6)})`]),
    ...inSpacings('least spacing', nearestMin),
    ...inSpacings('mean spacing', nearestAvg),
    ...inSpacings('coverage', coverage),
    ...(capacity === undefined ? [] : [`cell areas     within ${(100 * capacity).toFixed(1)}% of their due`]),
  ].join('\n');
}

export default {
  operands: ['DOMAIN'],
  description:
    `Places well-spaced points: exactly -n of them, or as many as --radius allows. ${DOMAIN_HELP} ` +
    'Points on a mesh carry their face, barycentric coordinates, normal and size, and its colour and UV.',
  examples: [
    'bluemesh sample model.obj -n 8.5k -o points.ply',
    'bluemesh sample model.glb --method mps --radius 0.02 -o points.csv',
    'bluemesh sample terrain.ply --density forest.png -n 5k -o trees.csv',
    'bluemesh sample box --periodic -n 4096 --conflict 0.9 --coverage 0.65 -o points.csv',
    'bluemesh sample box --dim 8 --method pds -n 500 -o design.csv',
  ],
  options: { ...OUTPUT_OPTIONS, ...SAMPLE_OPTIONS, ...DOMAIN_OPTIONS, ...WRITE_OPTIONS, ...REPORT_OPTIONS },
  required: ['output'],
  async run(invocation) {
    const { operands, options, watch, note } = invocation;
    const { output, force, ascii } = options;
    const settings = resolveSampleOptions({ ...pickOptions(SAMPLE_OPTIONS, options), ...watch });
    const named = SAMPLE_FILES.flatMap((key): string[] =>
      namesSampleFile(key, options[key]) ? [options[key] as string] : [],
    );
    checkOutput(output, { inputs: [...operands, ...named], force, extensions: POINT_OUTPUT_EXTENSIONS });
    checkReport(invocation);
    const domain = await domainArgument(operands[0], invocation, { textures: true });
    checkDrawable(output, domain);
    const read = await withSampleFiles(settings, domain, note);
    const samples = naming(operands[0], () => sample(domain, read));
    const { positions, faces, barycentrics, attributes, regions, ...figures } = samples;
    const repaired = samples.repairs && describeRepairs(samples.repairs);
    if (repaired) note(`${operands[0]}: ${repaired}`);
    for (const warning of samples.warnings) note(`${operands[0]}: ${warning}`);
    await writePoints(
      output,
      { dim: samples.dim, positions, faces, barycentrics, attributes, regions },
      { on: domain, ascii, onWarning: note },
    );
    await saveReport(invocation, `${operands[0]}, sampled by ${samples.method}`, (ready) => [
      ready.pointsSection(output, domain, samples, [...samples.unmet, ...samples.warnings]),
      ready.spacingSection(output, domain, samples),
    ]);
    return { json: { output, ...figures }, text: summarize(samples, output), unmet: samples.unmet };
  },
} satisfies Command<Options>;
