import { grouped } from '../../core/numerals.js';
import { naming } from '../../core/errors.js';
import { pickOptions } from '../../core/options.js';
import { boxShapeWarning } from '../../correlate/box-shape.js';
import { SYNTHESIS_OPTIONS, type SynthesisOptions } from '../../correlate/options.js';
import { synthesize, type Synthesis } from '../../correlate/synthesize/synthesize.js';
import type { Box } from '../../domain/box.js';
import { namesFile, SYNTHESIS_FILES, withFilesRead } from '../../files/model-files.js';
import { checkOutput } from '../../files/output.js';
import { checkDrawable, POINT_OUTPUT_EXTENSIONS, writePoints } from '../../files/point-files.js';
import { WRITE_OPTIONS, type WriteOptions } from '../../io/formats.js';
import { describeRepairs } from '../../mesh/prepare.js';
import { synthesisSection } from '../../report/correlation-sections.js';
import type { Command } from '../command.js';
import { DOMAIN_HELP, DOMAIN_OPTIONS, domainArgument, type DomainOptions } from '../domain-argument.js';
import { checkReport, saveReport } from '../report-option.js';
import { OUTPUT_OPTIONS, REPORT_OPTIONS, type OutputOptions, type ReportOptions } from '../shared-options.js';

type Options = SynthesisOptions & DomainOptions & OutputOptions & WriteOptions & ReportOptions;

function summarize({ count, patterns, dMax, misfit, nearestMin }: Synthesis, output: string): string {
  const names = patterns.map((pattern) => (typeof pattern === 'number' ? `curve ${pattern}` : pattern));
  return [
    `${grouped(count)} ${count === 1 ? 'point' : 'points'} (${names.join(', ')}), written to ${output}`,
    `d_max          ${dMax.toPrecision(6)}`,
    `least spacing  ${nearestMin.toFixed(3)} d_max`,
    ...(misfit === null ? [] : [`misfit         ${misfit.toFixed(3)}`]),
  ].join('\n');
}

export default {
  operands: ['DOMAIN'],
  description:
    'Makes points whose pattern follows a learnt model or built-in patterns, and may change from place to place. No ' +
    `least distance is promised. ${DOMAIN_HELP} A FIELD is a number; a picture file; or x, y, z or a property of the ` +
    'mesh, with :LOW:HIGH to name the values that mean 0 and 1.',
  examples: [
    'bluemesh synthesize box --pattern blue,green --weights x -n 5000 -o ramp.csv',
    'bluemesh synthesize terrain.ply --model trees.json -n 15k -o trees.ply',
    'bluemesh synthesize terrain.ply --pattern regular,blue,green --weights height:50:200 -n 8k -o forest.ply',
    'bluemesh synthesize box --pattern step,green --weights mask.png --density photo.jpg -n 10k -o points.csv',
  ],
  options: { ...OUTPUT_OPTIONS, ...SYNTHESIS_OPTIONS, ...DOMAIN_OPTIONS, ...WRITE_OPTIONS, ...REPORT_OPTIONS },
  required: ['output'],
  async run(invocation) {
    const { operands, options, watch, note } = invocation;
    const [name] = operands;
    const { output, force, ascii } = options;
    const files = SYNTHESIS_FILES.filter((key) => namesFile(key, options[key])).map((key) => options[key] as string);
    checkOutput(output, { inputs: [name, ...files], force, extensions: POINT_OUTPUT_EXTENSIONS });
    checkReport(invocation);
    const settings = await withFilesRead({ ...pickOptions(SYNTHESIS_OPTIONS, options), ...watch });
    const domain = await domainArgument(name, invocation, { textures: true });
    checkDrawable(output, domain);
    const misshapen = name === 'box' && settings.model && boxShapeWarning(settings.model, domain as Box);
    if (misshapen) note(misshapen);
    const synthesis = naming(name, () => synthesize(domain, settings));
    const { positions, faces, barycentrics, attributes, regions, ...figures } = synthesis;
    const repaired = synthesis.repairs && describeRepairs(synthesis.repairs);
    if (repaired) note(`${name}: ${repaired}`);
    await writePoints(
      output,
      { dim: synthesis.dim, positions, faces, barycentrics, attributes, regions },
      { on: domain, ascii, onWarning: note },
    );
    await saveReport(invocation, `Points synthesized on ${name}`, (ready) => [
      ready.pointsSection(output, domain, synthesis),
      synthesisSection(synthesis),
    ]);
    return { json: { output, ...figures }, text: summarize(synthesis, output) };
  },
} satisfies Command<Options>;
