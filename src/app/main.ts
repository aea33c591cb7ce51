// The script of the page. All long work is done in workers, so that it always answers.
// oxlint-disable import/default -- the build makes these exports
import draco from 'three/examples/jsm/libs/draco/gltf/draco_decoder.js?text';
import { Workers } from '../async/workers.js';
import { stageNamer, type Watch } from '../core/progress.js';
import { STEPS } from '../report/scenes/scene.js';
import { factsHtml, verdictHtml } from '../report/verdict-html.js';
import { button, element } from '../report/viewer/controls.js';
import { Viewer } from '../report/viewer/viewer.js';
import { type Dropped, droppedFiles, formatOf, nameOf, type Source, sourceOf } from './dropped.js';
import type { Engine, Shown } from './engine.js';
import engine from './engine.js?bundle';
import { examples } from './examples.js';
import { Form } from './form.js';
import { commandOf, outputName, type Task } from './settings.js';

// oxlint-disable-next-line typescript/no-unnecessary-type-parameters -- the page's markup fixes each type
const part = <Part extends HTMLElement>(id: string): Part => document.getElementById(id) as Part;
const workers = new Workers(`${draco};${engine}`);
const form = new Form(part('settings'), refresh);

let source: Source | undefined;
let result: { task: Task; product: NonNullable<Shown['product']>; warnings: string[] } | undefined;
let viewer: Promise<Viewer | undefined> | undefined;
/** Aborts the work in hand, if there is any. */
let running: AbortController | undefined;

function refresh(): void {
  const { settings } = form;
  // Each word is a box, so that no line breaks at the hyphen of a flag.
  const words = commandOf(source?.mesh.path ?? 'model.obj', settings).split(/(?<=\S) (?=\S)/);
  part('command').replaceChildren(...words.flatMap((word) => [' ', element('span', '', word)]).slice(1));
  Object.assign(part('run'), {
    textContent: settings.task === 'remesh' ? 'Remesh' : 'Sample',
    disabled: !source || !!running,
  });
  part('busy').hidden = !running;
  const format = result && form.formatFor(result.task).toUpperCase();
  const download = { hidden: result?.task !== settings.task, disabled: !!running, textContent: `Download ${format}` };
  Object.assign(part('download'), download);
  part('run').classList.toggle('primary', download.hidden);
}

function say(text: string, tone: Shown['tone'] = 'note'): void {
  Object.assign(part('status'), { textContent: text, className: tone });
}

function listWarnings(warnings: readonly string[]): void {
  part('warnings').replaceChildren(...[...new Set(warnings)].map((warning) => element('li', '', warning)));
}

/** Does one piece of work with a bar and a way to cancel it, in place of any other. What goes wrong is said. */
async function attempt(work: (watch: Watch) => Promise<void>): Promise<void> {
  running?.abort();
  const own = (running = new AbortController());
  const stageOf = stageNamer();
  const onProgress: Watch['onProgress'] = (progress) => {
    part('stage').textContent = stageOf(progress);
    // A stage that has told of no headway gets a bar that only shows life.
    if (progress.fraction > 0) part<HTMLProgressElement>('bar').value = progress.fraction;
    else part('bar').removeAttribute('value');
  };
  onProgress({ stage: 'starting', fraction: 0 });
  say('');
  refresh();
  try {
    await work({ onProgress, signal: own.signal });
  } catch (error) {
    if (!own.signal.aborted) say((error as Error).message, 'bad');
    else if (running === own) say('Cancelled.');
  }
  if (running === own) running = undefined;
  refresh();
}

function show({ scene, status, tone, facts = [], warnings }: Shown): void {
  void viewer?.then((old) => old?.close());
  const root = element('div', 'viewer', element('p', 'notice', 'Drawing…'));
  part('view').replaceChildren(root);
  const isTextured = (scene.input ?? scene.result).look?.uvs;
  viewer = Viewer.open(root, [scene.name], { scenes: [scene] }, isTextured ? 'colors' : undefined);
  part('verdict').innerHTML = verdictHtml([scene]) + factsHtml(facts);
  part('welcome').hidden = true;
  listWarnings(warnings);
  say(status, tone);
}

function open(files: readonly Dropped[]): void {
  const next = sourceOf(files, source);
  if (!next) return say('There is no file in what was dropped.', 'bad');
  void attempt(async (watch) => {
    const shown = await workers.call<Shown>('open', [next], watch);
    if (next.mesh !== source?.mesh) form.fit(shown.scene.unit * STEPS, formatOf(next.mesh.path));
    [source, result] = [next, undefined];
    part('name').textContent = nameOf(next.mesh.path);
    show(shown);
  });
}

async function run(watch: Watch): Promise<void> {
  const { settings } = form;
  const shown = await workers.call<Shown>(settings.task, [source, settings], watch);
  result = { task: settings.task, product: shown.product!, warnings: shown.warnings };
  show(shown);
}

let savedUrl = '';

async function download(watch: Watch): Promise<void> {
  const { task, product, warnings } = result!;
  const asked = outputName(source!.mesh.path, { task, format: form.formatFor(task) });
  const saved = await workers.call<Awaited<ReturnType<Engine['save']>>>('save', [product, asked], watch);
  URL.revokeObjectURL(savedUrl);
  savedUrl = URL.createObjectURL(saved.blob);
  Object.assign(element('a', ''), { href: savedUrl, download: saved.name }).click();
  listWarnings([...warnings, ...saved.warnings]);
  say(
    `Saved ${saved.name}${saved.warnings.map((warning) => `; ${warning}`).join('')}.`,
    saved.warnings.length > 0 ? 'note' : 'good',
  );
}

function listenForFiles(): void {
  const picker = part<HTMLInputElement>('files');
  picker.addEventListener('change', () => {
    open([...picker.files!].map((blob) => ({ path: blob.name, blob })));
    picker.value = '';
  });
  for (const id of ['choose', 'welcome']) part(id).addEventListener('click', () => picker.click());
  addEventListener('dragover', (event) => {
    event.preventDefault();
    document.body.classList.add('dragging');
  });
  addEventListener('dragleave', () => document.body.classList.remove('dragging'));
  addEventListener('drop', (event) => {
    event.preventDefault();
    document.body.classList.remove('dragging');
    droppedFiles(event.dataTransfer!).then(open, () =>
      say('This browser does not let the page read a folder. Drop the files that are in it.', 'bad'),
    );
  });
  part('examples').append(...examples.map((example) => button(example.title, () => open([example.open()]))));
}

listenForFiles();
part('settings').addEventListener('submit', (event) => {
  event.preventDefault();
  void attempt(run);
});
part('cancel').addEventListener('click', () => running?.abort());
part('download').addEventListener('click', () => void attempt(download));
part('verdict').addEventListener('click', (event) => void viewer?.then((shown) => shown?.flyToClicked(event)));
form.refresh();
