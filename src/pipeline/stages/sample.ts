import { bounds } from '../../analyze/spectrum/bounds.js';
import { locatePoints } from '../../domain/locate.js';
import { naming } from '../../core/errors.js';
import { pickOptions } from '../../core/options.js';
import type { Box } from '../../domain/box.js';
import { openDomain } from '../../domain/open.js';
import { readPointsFor, writePoints } from '../../files/point-files.js';
import { namesSampleFile, SAMPLE_FILES, withSampleFiles } from '../../files/sample-files.js';
import type { PointSet } from '../../mesh/mesh.js';
import { resolveSampleOptions, SAMPLE_OPTIONS, type SampleOptions } from '../../sample/options.js';
import { sample } from '../../sample/sample.js';
import type { StageKind, Work } from '../stage.js';
import {
  addFigures,
  formatOption,
  FROM_OPTION,
  type MakerOptions,
  refuseBesideFrom,
  SAVED_POINT_FORMATS,
  timed,
  warningsTo,
} from './making.js';
import { adoptSizing } from './sizing.js';

type Options = SampleOptions & MakerOptions;

const USUAL_FORMAT = 'csv';

async function read(work: Work, from: string): Promise<PointSet> {
  const points = await readPointsFor(from, work.domain, warningsTo(work).onWarning);
  work.warnings.push(...naming(from, () => locatePoints(points, openDomain(work.domain).plain)).warnings);
  return points;
}

async function made(work: Work, { format = USUAL_FORMAT, ...options }: Options): Promise<PointSet> {
  const settings = await withSampleFiles({ ...work.sizing, ...options }, work.domain, warningsTo(work).onWarning);
  const samples = timed(work, () => sample(work.domain, settings));
  work.warnings.push(...samples.warnings);
  const { dim, positions, faces, barycentrics, attributes, regions } = samples;
  const points = { dim, positions, faces, barycentrics, attributes, regions };
  await writePoints(work.output(format), points, { on: work.domain, ...warningsTo(work) });
  addFigures(work, samples);
  const { size } = work.domain as Box;
  if (size && options.radius) work.figures.bound = bounds({ dim, size, radius: options.radius }).count;
  return points;
}

/** The stage `sample`. */
export const sampleStage: StageKind<Options> = {
  summary: 'place points on each input, or read the points that another tool placed',
  options: { ...SAMPLE_OPTIONS, from: FROM_OPTION, format: formatOption(SAVED_POINT_FORMATS, USUAL_FORMAT) },
  role: 'maker',
  paths: ['from', ...SAMPLE_FILES],
  namesFile: namesSampleFile,
  check(options) {
    if (options.from) refuseBesideFrom(options, SAMPLE_OPTIONS);
    else resolveSampleOptions(pickOptions(SAMPLE_OPTIONS, options));
  },
  methodOf: ({ method }) => method ?? '',
  async run(work, options) {
    adoptSizing(work, options);
    work.points = await (options.from ? read(work, options.from) : made(work, options));
    work.figures.count = work.points.positions.length / work.points.dim;
  },
};
