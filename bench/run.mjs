// Prints the speed of bluemesh beside its peers. docs/figures.md has the method.
// Usage: npm run bench -- [FOLDER with fertility.off, fandisk.obj and igea.ply] [FOLDER of meshes from the wild]
import { local } from './measure.mjs';
import { timeJobs } from './speed.mjs';
import { sweep, sweepTable } from './wild.mjs';

const [models = local('../shared/data/meshes'), wild] = process.argv.slice(2);
const { text, unit } = timeJobs(models);
console.log(text);
if (wild) {
  const sweeps = { bluemesh: await sweep(wild, 'bluemesh', 20_000), CGAL: await sweep(wild, 'CGAL', 20_000) };
  console.log(`\n${sweepTable(sweeps, unit)}`);
}
