import { DataError, naming } from '../../core/errors.js';
import { grouped, significant } from '../../core/numerals.js';
import { checkOption, pickOptions } from '../../core/options.js';
import {
  cornersOf,
  DISTANCE_EXTENSIONS,
  distancesText,
  NO_DISTANCE,
  PATH_EXTENSIONS,
  pathText,
  writeDistances,
  writePath,
} from '../geodesic-output.js';
import { readMesh } from '../../files/mesh-files.js';
import { checkOutput } from '../../files/output.js';
import { extensionOf } from '../../files/paths.js';
import { GEODESIC_OPTIONS, geodesicDistances, type GeodesicOptions, geodesicPath } from '../../geodesic/geodesic.js';
import { WRITE_OPTIONS, type WriteOptions } from '../../io/formats.js';
import type { Mesh } from '../../mesh/mesh.js';
import { describeRepairs, type Repairs } from '../../mesh/prepare.js';
import { distancesSection, farthestOf, pathSection } from '../../report/geodesic-sections.js';
import type { Command, Invocation, Outcome } from '../command.js';
import { checkReport, saveReport } from '../report-option.js';
import { OUTPUT_OPTIONS, type OutputOptions, REPORT_OPTIONS, type ReportOptions } from '../shared-options.js';

interface Options extends Omit<GeodesicOptions, 'from'>, Partial<OutputOptions>, WriteOptions, ReportOptions {
  from: string;
  to?: number;
}

const some = (count: number): string => (count === 1 ? '1 vertex is' : `${grouped(count)} vertices are`);
const named = (sources: number[]): string => (sources.length === 1 ? `vertex ${sources[0]}` : 'any source');

/** For JSON: a number, or a list if there are several. */
const asGiven = (sources: number[]): number | number[] => (sources.length === 1 ? sources[0] : sources);

function noteRepairs({ operands, note }: Invocation<Options>, repairs: Repairs): void {
  const summary = describeRepairs({ ...repairs, unusedVertices: 0 });
  if (summary) note(`${operands[0]}: ${summary}`);
}

async function allDistances(mesh: Mesh, from: number[], invocation: Invocation<Options>): Promise<Outcome> {
  const { operands, options, watch, note } = invocation;
  const { output, ascii } = options;
  const settings = { ...pickOptions(GEODESIC_OPTIONS, options), from, ...watch };
  const { distances, repairs, ...missed } = naming(operands[0], () => geodesicDistances(mesh, settings));
  const { unused, unreachable, beyond } = missed;
  noteRepairs(invocation, repairs);
  if (unused > 0) note(`${some(unused)} at distance inf: in no face with area`);
  if (unreachable > 0) note(`${some(unreachable)} at distance inf: on a part that is not joined to ${named(from)}`);
  await saveReport(invocation, `Distances on ${operands[0]}`, () => [
    distancesSection(operands[0], mesh, from, distances),
  ]);
  const json = { output, from: asGiven(from), ...missed, distances };
  if (!output) return { json, text: distancesText(distances) };
  await writeDistances(output, mesh, distances, { ascii, onWarning: note });
  const infinite = unused + unreachable + beyond;
  const farthest = farthestOf(distances);
  const lines = [
    `distances of ${grouped(distances.length)} vertices, written to ${output}`,
    `greatest     ${significant(distances[farthest], 6)}, at vertex ${farthest}`,
    ...(infinite > 0
      ? [`not reached  ${grouped(infinite)}, written as ${extensionOf(output) === 'txt' ? 'inf' : NO_DISTANCE}`]
      : []),
  ];
  return { json, text: lines.join('\n') };
}

async function onePath(mesh: Mesh, from: number[], to: number, invocation: Invocation<Options>): Promise<Outcome> {
  const { operands, options, watch, note } = invocation;
  const { output, ascii, maxDistance } = options;
  const settings = { ...pickOptions(GEODESIC_OPTIONS, options), from, to, ...watch };
  const { distance, path, source, repairs } = naming(operands[0], () => geodesicPath(mesh, settings));
  noteRepairs(invocation, repairs);
  const json = { from: asGiven(from), to, start: from[source] ?? null, distance, path: cornersOf(path) };
  await saveReport(invocation, `Shortest path on ${operands[0]}`, () => [
    pathSection(operands[0], mesh, { ...json, path }),
  ]);
  if (distance === Infinity) {
    const apart = maxDistance ? `not within ${maxDistance} of` : 'on a part that is not joined to';
    const fault = `vertex ${to} is at distance inf: ${mesh.indices.includes(to) ? `${apart} ${named(from)}` : 'in no face'}`;
    if (output) throw new DataError(`${operands[0]}: there is no path to write; ${fault}`);
    note(fault);
  }
  if (!output) return { json, text: pathText(distance, path) };
  await writePath(output, distance, path, { ascii, onWarning: note });
  const text = `path from vertex ${json.start} to ${to}, written to ${output}\nlength  ${distance}`;
  return { json: { output, ...json }, text };
}

export default {
  operands: ['MESH'],
  description:
    'Prints the exact distance through the surface from one vertex, or the nearest of several, to each vertex, ' +
    "one per line, in the file's order " +
    'and units. With --to, prints one distance, and then the corners of the shortest path as lines of x y z. ' +
    'With -o, writes the mesh with the vertex property "distance", or the path.',
  examples: [
    'bluemesh geodesic meshes/genus3.off --from 0 > out/distances.txt',
    'bluemesh geodesic meshes/genus3.off --from 0,120 --max-distance 0.5 -o out/distances.ply',
    'bluemesh geodesic meshes/genus3.off --from 0 --to 1200 -o out/path.obj --report out/path.html',
  ],
  options: {
    ...GEODESIC_OPTIONS,
    from: { kind: 'text', value: 'VERTEX,...', summary: GEODESIC_OPTIONS.from.summary },
    ...OUTPUT_OPTIONS,
    ...WRITE_OPTIONS,
    ...REPORT_OPTIONS,
  },
  required: ['from'],
  async run(invocation) {
    const { operands, options, note } = invocation;
    const { to, output, force } = options;
    const from = options.from.split(',').map((text) => checkOption('--from', GEODESIC_OPTIONS.from, text) as number);
    const extensions = to === undefined ? DISTANCE_EXTENSIONS : PATH_EXTENSIONS;
    if (output) checkOutput(output, { inputs: operands, force, extensions });
    checkReport(invocation);
    const mesh = await readMesh(operands[0], { onWarning: note });
    return to === undefined ? allDistances(mesh, from, invocation) : onePath(mesh, from, to, invocation);
  },
} satisfies Command<Options>;
