// Times bluemesh beside CGAL and the npm samplers.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { BLUEMESH, cgalPeer, grouped, local, measure, table } from './measure.mjs';

/** A table of times, and the unit Y in seconds. `folder` has fertility.off, fandisk.obj and igea.ply; else the examples stand in. */
export function timeJobs(folder) {
  const model = (name, standIn) => (existsSync(join(folder, name)) ? join(folder, name) : local(`meshes/${standIn}`));
  const [smooth, machined, dense] = [
    model('fertility.off', 'genus3.off'),
    model('fandisk.obj', 'bracket.stl'),
    model('igea.ply', 'creature.ply'),
  ];
  const nameOf = (path) => path.replace(/^.*[\\/]|\..*$/g, '');
  const [MESH, POINTS] = [local('out/bench/result.obj'), local('out/bench/result.ply')];
  const peer = cgalPeer();

  const ask = (...args) =>
    JSON.parse(execFileSync(BLUEMESH[0], [BLUEMESH[1], ...args, '--json', '--quiet'], { maxBuffer: 1 << 28 }));

  function meshQuality(input) {
    const q = ask('quality', MESH, '--reference', input);
    return (
      `${grouped(q.vertices)} vertices, ${grouped(q.obtuse)} obtuse, ${q.angleMin.toFixed(1)}° to ${q.angleMax.toFixed(1)}°, ` +
      `Q ${q.qAvg.toFixed(3)}, RMS ${(1000 * q.rms).toPrecision(2)}, Hausdorff ${(1000 * q.hausdorff).toPrecision(2)}`
    );
  }

  function pointQuality(domain) {
    const { count, nearestMin, coverage } = ask('analyze', POINTS, '--on', domain, '--r-max', '1');
    return `${grouped(count)} points, least spacing ${nearestMin.toFixed(2)}, largest gap ${coverage.toFixed(2)}`;
  }

  /** CGAL is given an edge length, and makes about 15% more vertices than that implies. */
  const cgalLine = (input, count, ...more) => [peer, 'remesh', input, MESH, Math.round(0.86675 * count), ...more];

  console.error('Timing the unit, Y.');
  const unit = peer && measure(cgalLine(smooth, 100_000), 3);
  const rows = [];

  function row(job, tool, line, judge, repeats = 3, known) {
    const { seconds, megabytes } = known ?? measure(line, repeats);
    rows.push([
      job,
      tool,
      judge(),
      seconds.toFixed(2),
      unit ? (seconds / unit.seconds).toFixed(2) : '',
      megabytes ?? '',
    ]);
  }

  function remeshRow(input, count, flags = [], repeats = 3) {
    const tool = ['bluemesh', ...(flags.length > 0 ? [`\`${flags.join(' ')}\``] : [])].join(' ');
    const line = [...BLUEMESH, 'remesh', input, '-n', count, '-o', MESH, ...flags];
    row(`${nameOf(input)} to ${grouped(count)}`, tool, line, () => meshQuality(input), repeats);
  }

  function javaScriptRow(input, count) {
    const [node, command] = BLUEMESH;
    const line = [node, '--import', 'data:text/javascript,delete globalThis.WebAssembly', command, 'remesh', input];
    const job = `${nameOf(input)} to ${grouped(count)}`;
    row(job, 'bluemesh without WebAssembly', [...line, '-n', count, '-o', MESH], () => meshQuality(input));
  }

  function cgalRow(input, count, more = [], known) {
    if (peer)
      row(
        `${nameOf(input)} to ${grouped(count)}`,
        'CGAL',
        cgalLine(input, count, ...more),
        () => meshQuality(input),
        3,
        known,
      );
  }

  function sampleRows(domain, count, packages) {
    const job = `${grouped(count)} points ${domain === 'box' ? 'in a square' : `on ${nameOf(domain)}`}`;
    const judge = () => pointQuality(domain);
    row(
      job,
      'bluemesh `--method mps`',
      [...BLUEMESH, 'sample', domain, '--method', 'mps', '-n', count, '-o', POINTS],
      judge,
    );
    for (const name of packages) {
      row(job, name, [process.execPath, local('bench/npm-sampler.mjs'), name, count, POINTS, domain], judge);
    }
  }

  cgalRow(smooth, 100_000, [], unit);
  remeshRow(smooth, 100_000);
  javaScriptRow(smooth, 100_000);
  remeshRow(smooth, 300_000);
  remeshRow(smooth, 300_000, ['--threads', 1]);
  remeshRow(smooth, 1_000_000, [], 1);
  cgalRow(smooth, 8500);
  remeshRow(smooth, 8500);
  javaScriptRow(smooth, 8500);
  remeshRow(smooth, 8500, ['--fit']);
  remeshRow(smooth, 8500, ['--method', 'cvt']);
  remeshRow(smooth, 8500, ['--no-polish']);
  cgalRow(machined, 6000, [40]);
  remeshRow(machined, 6000, ['--crease', 40]);
  remeshRow(dense, 10_000, ['--sizing', 'lfs']);
  row(`8,500 points on ${nameOf(smooth)}`, 'bluemesh', [...BLUEMESH, 'sample', smooth, '-n', 8500, '-o', POINTS], () =>
    pointQuality(smooth),
  );
  sampleRows(smooth, 100_000, ['three']);
  sampleRows('box', 1_000_000, ['poisson-disk-sampling', 'fast-2d-poisson-disk-sampling']);
  row('start-up', '`node -e 0`', [process.execPath, '-e', '0'], () => '', 10);
  row('start-up', '`bluemesh --help`', [...BLUEMESH, '--help'], () => '', 10);
  return { text: table(['job', 'tool', 'result', 'seconds', 'Y', 'peak MB'], rows, 3), unit: unit?.seconds };
}
