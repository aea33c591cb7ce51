import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, inject } from 'vitest';

/** The built `index.js`, `node.js` or `cli.js`. */
export const built = (name) => join(inject('build'), name);

/** Runs the command and returns `{ status, stdout, stderr }`. */
export function bluemesh(args, options = {}) {
  const line = [built('cli.js'), ...args.map(String)];
  return spawnSync(process.execPath, line, { encoding: 'utf8', maxBuffer: 1 << 28, ...options });
}

/** A folder that is removed after the file's tests. Returns a function from a name to its path there. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'bluemesh-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...names) => join(folder, ...names);
}

/** The folder of real data (`meshes/`, `formats/`, `images/`, `points/`) for the slow suites, if one was given. */
export const dataFolder = process.env.BLUEMESH_DATA ? resolve(process.env.BLUEMESH_DATA) : undefined;
