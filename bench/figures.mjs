// Measures the remesher and writes docs/figures.md. Parts that are not named are taken from their last run, in out/bench.
// Usage: npm run figures -- DATA [models] [speed] [plain] [counted] [cgal]; DATA has the folders meshes/ and wild/.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { local } from './measure.mjs';
import { modelTable } from './models.mjs';
import { timeJobs } from './speed.mjs';
import { sweep, sweepTable } from './wild.mjs';

const [data, ...named] = process.argv.slice(2);
if (!data) throw new Error('Usage: npm run figures -- DATA [PART ...]');
const PARTS = {
  models: () => modelTable(join(data, 'meshes')),
  speed: () => timeJobs(join(data, 'meshes')),
  plain: () => sweep(join(data, 'wild'), 'bluemesh'),
  counted: () => sweep(join(data, 'wild'), 'bluemesh', 20_000),
  cgal: () => sweep(join(data, 'wild'), 'CGAL', 20_000),
};

mkdirSync(local('out/bench'), { recursive: true });
const found = {};
for (const [part, measurePart] of Object.entries(PARTS)) {
  const file = local(`out/bench/${part}.json`);
  if (named.length === 0 || named.includes(part)) writeFileSync(file, JSON.stringify(await measurePart()));
  if (existsSync(file)) found[part] = JSON.parse(readFileSync(file, 'utf8'));
}
const missing = Object.keys(PARTS).filter((part) => !(part in found));
if (missing.length > 0) {
  console.error(`The page is not written until these are measured too: ${missing.join(', ')}.`);
  process.exit();
}

const { models, speed, plain, counted, cgal } = found;
const cause = ({ problems, hausdorff }) =>
  problems ? problems.map(({ code }) => code).join(', ') || `${(100 * hausdorff).toFixed(1)}% away` : 'out of time';
const misses = (rows) =>
  rows.flatMap((row) => (row.usable ? [] : `${row.name.replace(/\..*/, '')} (${cause(row)})`)).join('; ') || 'none';

writeFileSync(
  local('docs/figures.md'),
  `# Figures

\`npm run figures -- DATA\` writes this page. It ran on ${cpus().length} cores of an ${cpus()[0].model.trim()}, with Node
${process.versions.node} and CGAL 5.5. \`DATA\` holds public test models in \`meshes/\` and published meshes in \`wild/\`;
neither ships with bluemesh. The CGAL rows need Debian's \`g++\`, \`libcgal-dev\` and \`libeigen3-dev\`, and memory needs \`time\`.

Identical runs on this machine differ by up to 1.5 times. So times are also given in **Y**, the time that CGAL's isotropic
remeshing takes to bring Fertility to 100,000 vertices. RMS and Hausdorff distances are in thousandths of the diagonal.

## Files from the wild

These are parts for printing, CAD exports, scans, medical surfaces, game assets and research models, as people publish them.
The remesher was developed on this set, so other files may do a little worse.

A result is *usable* if the command exits with 0, no triangle is obtuse or flat, the count is as asked, and the Hausdorff
distance is at most 1% of the diagonal. It is *fine* if at most 1% of its triangles also have an angle below 30°. It is
*wrecked* if there is no mesh, or an angle below 0.1°. Times are processor time with \`--threads 1\`, two files at once. CGAL
gets the repaired mesh, creases of 40° and 20 s, and need not meet the count.

${sweepTable({ '`bluemesh remesh IN -o OUT`': plain, 'the same with `-n 20000`': counted, 'CGAL at about 20,000': cgal }, speed.unit)}

Not usable with no size given: ${misses(plain)}.

Not usable at 20,000: ${misses(counted)}.

## Test models

The worst of seeds 1 to 3. The fandisk's least angle is a corner of the input. The last two columns count the vertices
that left the surface to mend a fault, and the seeds that ended with exit status 3.

${models}

## Speed

Each time is the wall time of the whole process, and the median of three runs (one for the million vertices, ten for
start-up). bluemesh's time includes the repair and the checks of its promises. Spacings and gaps are in d_max.

${speed.text}
`,
);
