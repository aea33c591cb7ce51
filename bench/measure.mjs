import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const local = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const GNU_TIME = '/usr/bin/time';

/** The least wall time in seconds of `repeats` runs of a whole process, and its peak memory in MB if that can be had. */
export function measure(line, repeats) {
  const timed = existsSync(GNU_TIME) && process.platform === 'linux' ? [GNU_TIME, '-f', '%M', ...line] : line;
  const runs = Array.from({ length: repeats }, () => {
    const start = performance.now();
    const { status, stderr } = spawnSync(timed[0], timed.slice(1).map(String), { encoding: 'utf8' });
    if (status !== 0) throw new Error(`${line.join(' ')} ended with status ${status}:\n${stderr}`);
    const megabytes = timed === line ? undefined : Math.round(Number(stderr.trim().split('\n').at(-1)) / 1024);
    return { seconds: (performance.now() - start) / 1000, megabytes };
  });
  return runs.sort((a, b) => a.seconds - b.seconds)[0];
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
