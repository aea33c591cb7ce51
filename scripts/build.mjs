// Bundles the library, the command and the workers. Usage: node scripts/build.mjs [FOLDER]
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const outdir = resolve(root, process.argv[2] ?? 'dist');
const { version } = JSON.parse(readFileSync(resolve(root, 'package.json'), 'utf8'));
const workers = readdirSync(resolve(root, 'src'), { recursive: true, encoding: 'utf8' }).filter((path) =>
  path.endsWith('.worker.ts'),
);
const commands = readdirSync(resolve(root, 'src/cli/commands')).map((file) => basename(file, '.ts'));
const inlined = {};

/** `import script from './viewer/main.js?bundle'` gives that entry point, bundled for a browser, as a string. */
const inlineBundle = {
  name: 'inline-bundle',
  setup(plugin) {
    plugin.onResolve({ filter: /\?bundle$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.replace(/\.js\?bundle$/, '.ts')).slice(root.length),
      namespace: 'bundle',
    }));
    plugin.onLoad({ filter: /./, namespace: 'bundle' }, async ({ path }) => {
      const options = { absWorkingDir: root, bundle: true, minify: true, format: 'iife', write: false };
      const { outputFiles } = await (inlined[path] ??= build({ ...options, entryPoints: [path] }));
      return { contents: outputFiles[0].text, loader: 'text' };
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
    absWorkingDir: root,
    entryPoints,
    outdir,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'neutral',
    target: 'es2023',
    packages: 'external',
    define: { BLUEMESH_VERSION: JSON.stringify(version) },
    plugins: [inlineBundle, commandEntry],
    logLevel: 'warning',
  });

rmSync(outdir, { recursive: true, force: true });
await bundle({ index: 'src/index.ts', node: 'src/node.ts' });
await bundle({ cli: 'src/cli/main.ts' });
// Shared code is cut into dozens of files, and Node takes 2 ms to load one. So the busiest commands are bundled alone.
const alone = ['remesh', 'sample'];
for (const group of [...alone.map((name) => [name]), commands.filter((name) => !alone.includes(name))]) {
  await bundle(Object.fromEntries(group.map((name) => [`${name}.command`, `command:${name}`])));
}
for (const path of workers) await bundle({ [basename(path, '.ts')]: `src/${path}` });
