import { naming } from '../../core/errors.js';
import { grouped } from '../../core/numerals.js';
import { pickOptions } from '../../core/options.js';
import { MESH_EXTENSIONS, readMesh, writeMesh } from '../../files/mesh-files.js';
import { checkOutput } from '../../files/output.js';
import { printable } from '../../io/bytes/text.js';
import { MESH_WRITE_OPTIONS, type MeshWriteOptions } from '../../io/formats.js';
import { describeRepairs, repair } from '../../mesh/prepare.js';
import { measureRegions, type RegionFigures } from '../../mesh/regions/areas.js';
import { REPAIR_OPTIONS, type RepairOptions } from '../../mesh/repair/options.js';
import { measureTopology } from '../../mesh/topology.js';
import type { Command } from '../command.js';
import { OUTPUT_OPTIONS, type OutputOptions } from '../shared-options.js';

type Options = RepairOptions & OutputOptions & MeshWriteOptions;

/** Further regions are only counted. */
const MOST_LISTED = 20;

function listed(regions: RegionFigures[]): string {
  const names = regions.slice(0, MOST_LISTED).map(({ name }) => printable(name));
  return names.join(', ') + (regions.length > MOST_LISTED ? ` and ${grouped(regions.length - MOST_LISTED)} more` : '');
}

export default {
  operands: ['MESH'],
  description:
    'Repairs a mesh and writes it in any format, with its regions and properties. It welds seams, closes cracks at ' +
    'rounding level, removes slivers and duplicates, and mends the winding. It does not remesh, and fills no holes. ' +
    'A volume mesh gives its boundary.',
  examples: [
    'bluemesh repair part.stl -o part.msh',
    'bluemesh repair volume.vtu -o surface.ply',
    'bluemesh repair cracked.obj --no-weld -o cracked.mesh',
  ],
  options: {
    ...OUTPUT_OPTIONS,
    ...REPAIR_OPTIONS,
    junctions: { ...REPAIR_OPTIONS.junctions, default: 'join' },
    ...MESH_WRITE_OPTIONS,
  },
  required: ['output'],
  async run({ operands: [input], options, note }) {
    const { output, force, weld, junctions = 'join' } = options;
    checkOutput(output, { inputs: [input], force, extensions: MESH_EXTENSIONS });
    const source = await readMesh(input, { onWarning: note });
    const { mesh, repairs } = naming(input, () => repair(source, { weld, junctions }));
    await writeMesh(output, mesh, { ...pickOptions(MESH_WRITE_OPTIONS, options), onWarning: note });
    const topology = measureTopology(mesh, { weld: false });
    const regions = measureRegions(mesh);
    const kept = new Set(regions.map(({ name }) => name));
    const lost = measureRegions(source).filter(({ name }) => !kept.has(name));
    if (lost.length > 0) note(`${input}: the repair removed every face of these regions: ${listed(lost)}`);
    const { vertices, faces, boundaryLoops } = topology;
    const holes =
      boundaryLoops === 0 ? 'closed' : `${grouped(boundaryLoops)} open border${boundaryLoops > 1 ? 's' : ''}`;
    const text = [
      `${output}: ${grouped(vertices)} vertices, ${grouped(faces)} faces, ${holes}`,
      `repairs: ${describeRepairs(repairs, { routine: true }) || 'none needed'}`,
      ...(regions.length > 0 ? [`regions: ${listed(regions)}`] : []),
    ];
    return { json: { output, ...topology, regions, repairs }, text: text.join('\n') };
  },
} satisfies Command<Options>;
