import { grouped, significant } from '../../core/numerals.js';
import type { Voronoi } from '../../voronoi/tessellate/voronoi.js';

/** The figures of a diagram that fit in a line each, for the terminal and the report. */
export function cellFacts(diagram: Voronoi): [label: string, value: string][] {
  const { count, area, dMax, coverage, capacities, neighbours, weightedCentroids } = diagram;
  const least = capacities.reduce((a, b) => Math.min(a, b));
  const most = capacities.reduce((a, b) => Math.max(a, b));
  return [
    ['cells', grouped(count)],
    ['total area', significant(area, 6)],
    ['d_max', significant(dMax, 6)],
    ['coverage', `${coverage.toFixed(3)} d_max${weightedCentroids ? '' : ` (${significant(coverage * dMax)})`}`],
    ['capacities', `${least.toFixed(3)} to ${most.toFixed(3)} of their due`],
    ['neighbours', `${(neighbours.cells.length / count).toFixed(2)} on average`],
  ];
}
