// The page of the commands, from the definitions that `--help` prints.
import { readdirSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { code, fenced, table } from './markdown.mjs';

/** No command is run, so what it loads on demand or starts in a worker is left out. */
const definitionsOnly = {
  name: 'definitions-only',
  setup(plugin) {
    plugin.onResolve({ filter: /./ }, ({ kind, path }) => {
      if (kind === 'dynamic-import') return { path, external: true };
      return /\?(bundle|wasm)$/.test(path) ? { path, namespace: 'script' } : undefined;
    });
    plugin.onLoad({ filter: /./, namespace: 'script' }, () => ({ contents: '', loader: 'text' }));
  },
};

async function loadDefinitions() {
  const contents = [
    "export * from './help.ts'; export * from './shared-options.ts';",
    ...readdirSync('src/cli/commands').map(
      (file) => `export { default as ${file.slice(0, -3)} } from './commands/${file}';`,
    ),
  ].join('\n');
  const outfile = resolve(`out/commands-${process.pid}.mjs`);
  const stdin = { contents, resolveDir: resolve('src/cli') };
  await build({ stdin, outfile, bundle: true, format: 'esm', packages: 'external', plugins: [definitionsOnly] });
  return import(pathToFileURL(outfile).href).finally(() => rmSync(outfile));
}

export async function commandsPage() {
  const { COMMANDS, RUNNER_OPTIONS, describeOption, usageOf, ...commands } = await loadDefinitions();
  const flags = (options) =>
    table(
      ['flag', 'meaning'],
      Object.keys(options).map((key) => {
        const [flag, meaning] = describeOption(key, options);
        return [code(flag), meaning.replace(/[*<_]/g, '\\$&')];
      }),
    );
  return [
    '# Commands',
    table(
      ['command', 'does'],
      Object.entries(COMMANDS).map(([name, summary]) => [`[\`${name}\`](#${name})`, summary]),
    ),
    'A count may be written `8500`, `8.5k` or `1e6`. In the [library](types.md) and in [pipelines](pipelines.md), ' +
      '`--edge-length` is `edgeLength` and `--no-polish` is `polish: false`. ' +
      '[When something goes wrong](../guide/problems.md) lists the exit statuses. Every command takes these flags:',
    flags(RUNNER_OPTIONS),
    ...Object.keys(COMMANDS).flatMap((name) => [
      `## ${name}`,
      code(usageOf(name, commands[name])),
      commands[name].description,
      flags(commands[name].options),
      fenced('console', commands[name].examples.join('\n')),
    ]),
  ];
}
