// Bundles the library, the command, the workers and the page. Usage: node scripts/build.mjs [FOLDER]
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { build } from 'esbuild';
import { COMMON, entryOf, licences, root, scriptOf, selfContained } from './build/inlining.mjs';

const outdir = resolve(root, process.argv[2] ?? 'dist');
const workers = readdirSync(resolve(root, 'src'), { recursive: true, encoding: 'utf8' }).filter((path) =>
  path.endsWith('.worker.ts'),
);
const commands = readdirSync(resolve(root, 'src/cli/commands')).map((file) => basename(file, '.ts'));
const write = (name, text) => writeFileSync(join(outdir, name), text);

/** Large things that several bundles use are files of their own: each inlined script, and Vega. */
const sharedFiles = {
  name: 'shared-files',
  setup(plugin) {
    plugin.onResolve({ filter: /^vega(-lite)?$/ }, () => ({ path: './vega.js', external: true }));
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

const bundle = (entryPoints) =>
  build({
    ...COMMON,
    entryPoints,
    outdir,
    splitting: true,
    format: 'esm',
    platform: 'neutral',
    packages: 'external',
    plugins: [sharedFiles, commandEntry],
  });

rmSync(outdir, { recursive: true, force: true });
mkdirSync(outdir, { recursive: true });
await bundle({ index: 'src/index.ts', node: 'src/node.ts', async: 'src/async.ts' });
await bundle({ cli: 'src/cli/main.ts' });
// Shared code is cut into dozens of files, and Node takes 2 ms to load one. So the busiest commands are bundled alone.
const alone = ['remesh', 'sample'];
for (const group of [...alone.map((name) => [name]), commands.filter((name) => !alone.includes(name))]) {
  await bundle(Object.fromEntries(group.map((name) => [`${name}.command`, `command:${name}`])));
}
for (const path of workers) await bundle({ [basename(path, '.ts')]: `src/${path}` });

const page = await selfContained({ entryPoints: ['src/app/page.ts'], format: 'esm' });
const { PAGE } = await import(`data:text/javascript;base64,${Buffer.from(page).toString('base64')}`);
write('app.html', `${PAGE}<!--\n${licences().replaceAll('--', '- -')}-->\n`);

// As packages, Vega and Vega-Lite are twenty times the size of this file.
const charts = "export * from 'vega'; export { compile } from 'vega-lite';";
write('vega.js', await selfContained({ stdin: { contents: charts, resolveDir: root }, format: 'esm' }));
write('LICENSES.txt', licences());
