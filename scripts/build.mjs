// Bundles the library, the command, the workers and the page. Usage: node scripts/build.mjs [FOLDER]
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { build } from 'esbuild';
import { buildCommandScripts } from './build/command-scripts.mjs';
import { COMMON, entryOf, licences, root, scriptOf, selfContained, webAssembly } from './build/inlining.mjs';

const outdir = resolve(root, process.argv[2] ?? 'dist');
const workers = readdirSync(resolve(root, 'src'), { recursive: true, encoding: 'utf8' }).filter((path) =>
  path.endsWith('.worker.ts'),
);
const isJob = (path) => basename(path) === 'job.worker.ts';
const commands = readdirSync(resolve(root, 'src/cli/commands')).map((file) => basename(file, '.ts'));
const write = (name, text) => writeFileSync(join(outdir, name), text);

/** Packages that ship as one file each. Installed, with their sources and maps, they would take twenty times the room. */
const VENDORED = {
  'vega.js': ['vega', 'vega-lite'],
  'gltf-transform.js': ['@gltf-transform/core', '@gltf-transform/extensions'],
  'ml-matrix.js': ['ml-matrix'],
  'fflate.js': ['fflate'],
  'yaml.js': ['yaml'],
};
/** Where two packages of one file export the same names, what is taken of the second. */
const EXPORTS = { 'vega-lite': '{ compile }' };

/** Large things that several bundles use are files of their own: those packages, and each inlined script. */
const sharedFiles = {
  name: 'shared-files',
  setup(plugin) {
    for (const [name, packages] of Object.entries(VENDORED)) {
      const filter = new RegExp(`^(${packages.join('|')})$`);
      plugin.onResolve({ filter }, () => ({ path: `./${name}`, external: true, sideEffects: false }));
    }
    plugin.onResolve({ filter: /\?bundle$/ }, async (found) => {
      const entry = entryOf(found);
      const name = `${basename(dirname(entry))}-${basename(entry, '.ts')}.script.js`;
      write(name, `export default ${JSON.stringify(await scriptOf(entry))};\n`);
      return { path: `./${name}`, external: true, sideEffects: false };
    });
  },
};

/** `command:NAME` is the entry point that runs that command. */
const commandEntry = {
  name: 'command-entry',
  setup(plugin) {
    plugin.onResolve({ filter: /^command:/ }, ({ path }) => ({ path: path.split(':')[1], namespace: 'command' }));
    plugin.onLoad({ filter: /./, namespace: 'command' }, ({ path }) => ({
      resolveDir: resolve(root, 'src/cli'),
      contents: `
        import command from './commands/${path}.ts';
        import { runnerOf } from './runner.ts';
        export default runnerOf('${path}', command);`,
    }));
  },
};

const options = {
  ...COMMON,
  // Names stay, so that a stack trace can be read.
  minifyWhitespace: true,
  lineLimit: 200,
  plugins: [sharedFiles, commandEntry, webAssembly],
};
const bundle = (entryPoints) =>
  build({ ...options, entryPoints, outdir, splitting: true, format: 'esm', platform: 'neutral', packages: 'external' });

rmSync(outdir, { recursive: true, force: true });
mkdirSync(outdir, { recursive: true });
await bundle({ index: 'src/index.ts', node: 'src/node.ts', async: 'src/async.ts' });
// A pipeline's jobs share the commands' code. The other workers must start quickly, and are bundled alone.
await bundle({
  ...Object.fromEntries(commands.map((name) => [`${name}.command`, `command:${name}`])),
  'job.worker': `src/${workers.find(isJob)}`,
});
for (const path of workers) if (!isJob(path)) await bundle({ [basename(path, '.ts')]: `src/${path}` });

const page = await selfContained({ entryPoints: ['src/app/page.ts'], format: 'esm' });
const { PAGE } = await import(`data:text/javascript;base64,${Buffer.from(page).toString('base64')}`);
write('app.html', `${PAGE}<!--\n${licences().replaceAll('--', '- -')}-->\n`);

for (const [name, packages] of Object.entries(VENDORED)) {
  const contents = packages.map((one) => `export ${EXPORTS[one] ?? '*'} from '${one}';`).join('');
  write(name, await selfContained({ stdin: { contents, resolveDir: root }, format: 'esm' }));
}
await buildCommandScripts(outdir, options);
write('LICENSES.txt', licences());
