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
      const { outputFiles } = await build({ ...options, entryPoints: [path] });
      return { contents: outputFiles[0].text, loader: 'text' };
    });
  },
};

rmSync(outdir, { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: {
    index: 'src/index.ts',
    node: 'src/node.ts',
    cli: 'src/cli/main.ts',
    ...Object.fromEntries(workers.map((path) => [basename(path, '.ts'), `src/${path}`])),
  },
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  target: 'es2023',
  packages: 'external',
  define: { BLUEMESH_VERSION: JSON.stringify(version) },
  plugins: [inlineBundle],
  logLevel: 'warning',
});
