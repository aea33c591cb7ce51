// The page as one HTML file that needs no other, and may load none. The build saves it as app.html.
import { VERSION } from '../core/version.js';
import { MESH_FORMATS, POINT_FORMATS } from '../io/formats.js';
import { escapeMarkup } from '../report/markup.js';
import { STYLE } from '../report/style.js';
// oxlint-disable-next-line import/default -- the build makes this export
import script from './main.js?bundle';
import { PAGE_STYLE } from './style.js';

const POLICY =
  "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline' 'wasm-unsafe-eval'; " +
  "worker-src blob:; form-action 'none'";

/** A control for the option `name`. The empty value stands for its default. */
function choice(label: string, name: string, choices: Record<string, string>, beside = ''): string {
  const options = Object.entries(choices).map(([words, value]) => `<option value="${value}">${words}</option>`);
  return `<div class="field"><span>${label}</span><select name="${name}" aria-label="${label}">${options.join('')}</select>${beside}</div>`;
}

const AMOUNT = '<input name="amount" aria-label="Amount" value="5000" inputmode="decimal" required>';
const SPACING = choice('Spacing', 'sizing', {
  Even: '',
  'Finer where curved': 'curvature',
  'Finer where curved or thin': 'lfs',
});

const formats = (names: readonly string[]): string =>
  choice('Save as', 'format', Object.fromEntries(names.map((name) => [name.toUpperCase(), name])));

const REMESH = [
  choice(
    'Size',
    'size',
    {
      Vertices: 'count',
      'Edge length': 'edgeLength',
      'Greatest error': 'maxError',
      'As few as will do': 'auto',
      'Like the input': '',
    },
    AMOUNT,
  ),
  SPACING,
  choice('Sharp edges', 'crease', {
    'Find and keep': '',
    'Keep above 20°': '20',
    'Keep above 40°': '40',
    'Keep above 60°': '60',
    'Round off': 'off',
  }),
  choice('Borders', 'border', { Resample: '', 'Keep their vertices': 'keep' }),
  formats(MESH_FORMATS),
];

const SAMPLE = [
  choice('Size', 'size', { Points: 'count', 'Least distance': 'radius' }, AMOUNT),
  choice('Pattern', 'method', {
    'Blue noise (push-pull)': '',
    'Poisson disks (fast)': 'mps',
    'Farthest point first': 'fps',
    'Honeycomb (centroidal)': 'cvt',
    Random: 'white',
  }),
  SPACING,
  formats(POINT_FORMATS),
];

/** The whole file. */
export const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>bluemesh</title>
<style>${STYLE}${PAGE_STYLE}</style>
<header><h1>bluemesh</h1><p>Remesh with no obtuse triangle, or scatter even points. Your files stay on this computer.</p></header>
<noscript><p>This page needs scripts.</p></noscript>
<main>
<section id="controls">
<div class="bar"><h2 id="name">No mesh yet</h2><button id="choose">Choose files</button></div>
<input id="files" type="file" multiple hidden>
<div id="examples"><span>Or an example:</span></div>
<form id="settings" autocomplete="off">
<div class="tasks" role="radiogroup" aria-label="Task">
<label><input type="radio" name="task" value="remesh" checked>New mesh</label>
<label><input type="radio" name="task" value="sample">Points</label>
</div>
<fieldset data-task="remesh">${REMESH.join('\n')}</fieldset>
<fieldset data-task="sample" hidden disabled>${SAMPLE.join('\n')}</fieldset>
<div class="actions"><button id="run" class="primary" disabled>Remesh</button><button id="download" class="primary" type="button" hidden></button></div>
</form>
<div id="busy" hidden><progress id="bar" aria-labelledby="stage"></progress><button id="cancel">Cancel</button><span id="stage"></span></div>
<p id="status" role="status"></p>
<div class="command"><span>The same in a terminal</span><code id="command"></code></div>
</section>
<section id="results">
<button id="welcome"><b>Drop a mesh here</b><span>${MESH_FORMATS.join(', ').toUpperCase()}</span><span>Drop its materials and textures with it.</span></button>
<div id="view"></div>
<ul id="warnings" class="warnings"></ul>
<div id="verdict"></div>
</section>
</main>
<footer>bluemesh ${escapeMarkup(VERSION)}</footer>
<script>${script.replaceAll('<!--', '\\x3c!--')}</script>
</html>
`;
