import { execFile, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const local = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
export const BLUEMESH = [process.execPath, local('dist/cli.js')];
export const grouped = (count) => count.toLocaleString('en-US');
export const median = (values) => values.toSorted((a, b) => a - b)[(values.length - 1) >> 1];

/** A Markdown table. All columns but the first `names` are numbers. */
export const table = (heads, rows, names = 1) =>
  [heads, heads.map((_, i) => (i < names ? '---' : '--:')), ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');

/** Runs a process for at most `limit` seconds of processor time. Gives its status, its output and that time. */
export function run(line, limit = 90) {
  const script = `ulimit -t ${limit}; TIMEFORMAT='%U %S'; time "$@"`;
  return new Promise((resolve) => {
    execFile('bash', ['-c', script, 'bash', ...line.map(String)], { maxBuffer: 1 << 28 }, (error, stdout, stderr) => {
      const [user, system] = stderr.trim().split('\n').at(-1).split(' ').map(Number);
      resolve({ status: error ? error.code : 0, stdout, seconds: user + system });
    });
  });
}

/** `work` on each item, two at a time. */
export async function inPairs(items, work) {
  const results = [];
  let next = 0;
  const worker = async () => {
    for (let i; (i = next++) < items.length;) results[i] = await work(items[i], i);
  };
  await Promise.all([worker(), worker()]);
  return results;
}

const GNU_TIME = '/usr/bin/time';

/** The median wall time in seconds of `repeats` runs of a whole process, and its peak memory in MB if that can be had. */
export function measure(line, repeats) {
  const timed = existsSync(GNU_TIME) && process.platform === 'linux' ? [GNU_TIME, '-f', '%M', ...line] : line;
  const runs = Array.from({ length: repeats }, () => {
    const start = performance.now();
    const { status, stderr } = spawnSync(timed[0], timed.slice(1).map(String), { encoding: 'utf8' });
    if (status !== 0) throw new Error(`${line.join(' ')} ended with status ${status}:\n${stderr}`);
    const megabytes = timed === line ? undefined : Math.round(Number(stderr.trim().split('\n').at(-1)) / 1024);
    return { seconds: (performance.now() - start) / 1000, megabytes };
  });
  return runs.sort((a, b) => a.seconds - b.seconds)[repeats >> 1];
}

/** The CGAL baseline, compiled if need be. Without CGAL, says how to get it and returns nothing. */
export function cgalPeer() {
  const [source, program] = [local('bench/cgal_peer.cpp'), local('out/bench/cgal_peer')];
  mkdirSync(local('out/bench'), { recursive: true });
  if (existsSync(program) && statSync(program).mtimeMs > statSync(source).mtimeMs) return program;
  console.error('Compiling the CGAL baseline, which takes a minute or two.');
  const flags = ['-std=c++17', '-O3', '-DNDEBUG', '-I/usr/include/eigen3', source, '-o', program, '-lmpfr', '-lgmp'];
  if (spawnSync('g++', flags).status === 0) return program;
  console.error(
    'It did not compile, so its rows are left out. On Debian: apt-get install g++ libcgal-dev libeigen3-dev time',
  );
  return undefined;
}
