import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { bluemesh, dataFolder, scratch } from '../support/cli.js';

const path = scratch();

export const meshFiles = dataFolder ? readdirSync(join(dataFolder, 'meshes')).sort() : [];

/** Remeshes a real mesh by the command. `said` is its report, and `measured` a fresh measure of the file it wrote, against the input if `crease` is given. */
export function remeshFile(name, flags, crease) {
  const input = join(
    dataFolder,
    'meshes',
    meshFiles.find((file) => file === name || file.startsWith(`${name}.`)),
  );
  const { status, stdout, stderr } = bluemesh(['remesh', input, '-o', path('out.ply'), '--json', ...flags]);
  if (status !== 0 && status !== 3) throw new Error(stderr);
  const against = crease === undefined ? [] : ['--reference', input, '--crease', crease];
  const measured = JSON.parse(bluemesh(['quality', path('out.ply'), '--json', ...against]).stdout);
  return { status, stderr, said: JSON.parse(stdout), measured };
}
