// CPU time and peak memory of writing and loading an OBJ, each load in a process of its own.
// Usage, after `npm run build`: node bench/files.mjs [BUILD_FOLDER]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const [build = 'dist', fileToLoad] = process.argv.slice(2);
const { readMesh, writeMesh } = await import(pathToFileURL(resolve(build, 'node.js')).href);

async function cpuSeconds(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return ((user + system) / 1e6).toFixed(2);
}

/** A grid of about `faces` triangles, whose made-up coordinates need all 17 digits. */
function sheet(faces) {
  const side = Math.ceil(Math.sqrt(faces / 2));
  const positions = new Float64Array(3 * (side + 1) ** 2).map((_, i) => Math.sin(i));
  const steps = [0, 1, side + 2, 0, side + 2, side + 1];
  const indices = new Uint32Array(6 * side ** 2).map(
    (_, i) => Math.floor(i / 6) + Math.floor(i / 6 / side) + steps[i % 6],
  );
  return { positions, indices };
}

if (fileToLoad) {
  const seconds = await cpuSeconds(() => readMesh(fileToLoad));
  console.log(`${seconds} s | ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);
} else {
  const folder = mkdtempSync(join(tmpdir(), 'bluemesh-'));
  const path = join(folder, 'sheet.obj');
  console.log('| faces | file | write | load | peak memory of the load |\n| --- | --- | --- | --- | --- |');
  try {
    for (const faces of [2e5, 1e6, 1e7]) {
      const mesh = sheet(faces);
      const write = await cpuSeconds(() => writeMesh(path, mesh));
      // Through a shell that outlives it, since a direct child would inherit this process's peak memory.
      const line = ['-c', '"$@"; exit', 'sh', process.execPath, fileURLToPath(import.meta.url), build, path];
      const load = execFileSync('sh', line, { encoding: 'utf8' }).trim();
      console.log(
        `| ${faces.toLocaleString('en-US')} | ${Math.round(statSync(path).size / 1e6)} MB | ${write} s | ${load} |`,
      );
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
