import { cellFacts } from '../../report/tables/cell-facts.js';
import { voronoi, type Voronoi } from '../../voronoi/tessellate/voronoi.js';
import type { Command } from '../command.js';
import { DOMAIN_HELP } from '../domain-argument.js';
import { saveReport } from '../report-option.js';
import { runTessellation, TESSELLATION_FLAGS, type TessellationFlags } from '../tessellation.js';

/** One record for each cell, in the order of the points. */
function listCells({
  dim,
  count,
  areas,
  centroids,
  radii,
  capacities,
  neighbours,
  weightedCentroids,
}: Voronoi): object[] {
  return Array.from({ length: count }, (_, i) => ({
    area: areas[i],
    centroid: centroids.subarray(dim * i, dim * i + dim),
    neighbours: neighbours.cells.subarray(neighbours.starts[i], neighbours.starts[i + 1]),
    radius: radii[i],
    capacity: capacities[i],
    weightedCentroid: weightedCentroids?.subarray(dim * i, dim * i + dim),
  }));
}

export default {
  operands: ['POINTS'],
  description:
    'Cuts a surface or a rectangle into the exact Voronoi cells of any points. The cells are written as triangles with ' +
    'the face property "cell", or in the plane as SVG. --json gives the area, centroid and neighbours of each cell. ' +
    `POINTS is a PLY, CSV, XYZ or JSON file, or a mesh, whose vertices are taken. ${DOMAIN_HELP}`,
  examples: [
    'bluemesh voronoi points.ply --on model.obj -o cells.ply',
    'bluemesh voronoi points.csv --on box --periodic -o cells.svg',
    'bluemesh voronoi points.ply --on model.obj --sizing lfs --json',
  ],
  options: TESSELLATION_FLAGS,
  required: ['on'],
  async run(invocation) {
    const [file] = invocation.operands;
    const { on, output } = invocation.options;
    const { points, domain, result } = await runTessellation(invocation, voronoi);
    const { count, area, dMax, coverage, faultyCells, repairs, warnings } = result;
    const facts = cellFacts(result);
    await saveReport(invocation, `The cells of ${file} on ${on}`, (ready) => [
      { ...ready.pointsSection(file, domain, points, warnings), title: 'Cells', facts },
    ]);
    const lines = [...facts, ...(output ? [['written to', output]] : [])];
    return {
      json: { output, count, area, dMax, coverage, faultyCells, repairs, warnings, cells: listCells(result) },
      text: lines.map(([label, value]) => label.padEnd(15) + value).join('\n'),
    };
  },
} satisfies Command<TessellationFlags>;
