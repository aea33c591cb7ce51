import { naming } from '../../core/errors.js';
import { readMesh } from '../../files/mesh-files.js';
import { GEODESIC_OPTIONS, geodesicDistances, geodesicPath } from '../../geodesic/geodesic.js';
import type { Mesh } from '../../mesh/mesh.js';
import { describeRepairs, type Repairs } from '../../mesh/prepare.js';
import type { Command, Invocation, Outcome } from '../command.js';

interface Options {
  from: number;
  to?: number;
}

const lineOf = (distance: number): string => (distance === Infinity ? 'inf' : String(distance));
const some = (count: number): string => (count === 1 ? '1 vertex is' : `${count} vertices are`);

function noteRepairs({ operands, note }: Invocation<Options>, repairs: Repairs): void {
  const summary = describeRepairs({ ...repairs, unusedVertices: 0 });
  if (summary) note(`${operands[0]}: ${summary}`);
}

function allDistances(mesh: Mesh, invocation: Invocation<Options>): Outcome {
  const { options, watch, note } = invocation;
  const { from } = options;
  const { distances, unused, unreachable, repairs } = geodesicDistances(mesh, { from, ...watch });
  noteRepairs(invocation, repairs);
  if (unused > 0) note(`${some(unused)} at distance inf: in no face with area`);
  if (unreachable > 0) note(`${some(unreachable)} at distance inf: on a part that is not joined to vertex ${from}`);
  return { json: { from, unused, unreachable, distances }, text: Array.from(distances, lineOf).join('\n') };
}

function onePath(mesh: Mesh, to: number, invocation: Invocation<Options>): Outcome {
  const { options, watch, note } = invocation;
  const { from } = options;
  const { distance, path, repairs } = geodesicPath(mesh, { from, to, ...watch });
  noteRepairs(invocation, repairs);
  if (distance === Infinity) {
    const cause = mesh.indices.includes(to) ? `on a part that is not joined to vertex ${from}` : 'in no face';
    note(`vertex ${to} is at distance inf: ${cause}`);
  }
  const corners = Array.from({ length: path.length / 3 }, (_, i) => [...path.subarray(3 * i, 3 * i + 3)]);
  const lines = [lineOf(distance), ...corners.map((corner) => corner.join(' '))];
  return { json: { from, to, distance, path: corners }, text: lines.join('\n') };
}

export default {
  operands: ['MESH'],
  description:
    "Prints the exact distance through the surface from one vertex to each vertex, one per line, in the file's order " +
    'and units. With --to, prints one distance, and then the corners of the shortest path as lines of x y z.',
  examples: [
    'bluemesh geodesic meshes/genus3.off --from 0 > out/distances.txt',
    'bluemesh geodesic meshes/genus3.off --from 0 --to 1200',
  ],
  options: GEODESIC_OPTIONS,
  required: ['from'],
  async run(invocation) {
    const [file] = invocation.operands;
    const { to } = invocation.options;
    const mesh = await readMesh(file, { onWarning: invocation.note });
    return naming(file, () => (to === undefined ? allDistances(mesh, invocation) : onePath(mesh, to, invocation)));
  },
} satisfies Command<Options>;
