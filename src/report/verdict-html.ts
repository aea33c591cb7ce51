// Verdicts as HTML, for reports and for the page.
import { escapeMarkup, shortened } from './markup.js';
import type { Section } from './report.js';
import type { Finding, Scene, Verdict } from './scenes/scene.js';

/** In characters: what fits over a column of figures. */
const LONGEST_HEADING = 28;

/** The table of more results than this goes under the words, not beside them. */
const MOST_BESIDE = 3;

/** A finding with a place is a button. The viewer of the same section flies there when it is pressed. */
function findingsHtml(findings: readonly Finding[], scene: number): string {
  const items = findings.map(({ tone, text, advice, spot }, index) => {
    const words = escapeMarkup(text);
    const main = spot ? `<button data-scene="${scene}" data-finding="${index}">${words}</button>` : words;
    return `<li class="${tone}">${main}${advice ? `<small>${escapeMarkup(advice)}</small>` : ''}</li>`;
  });
  return `<ul class="findings">${items.join('\n')}</ul>`;
}

function figuresHtml(columns: readonly (readonly [name: string, figures: Verdict['figures']])[]): string {
  const labels = new Set(columns.toReversed().flatMap(([, figures]) => Object.keys(figures)));
  const head = columns.map(
    ([name]) =>
      `<th class="number" title="${escapeMarkup(name)}">${escapeMarkup(shortened(name, LONGEST_HEADING))}</th>`,
  );
  const rows = [...labels].map((label) => {
    const cells = columns.map(([, figures]) => `<td class="number">${escapeMarkup(figures[label] ?? '')}</td>`);
    return `<tr><th scope="row">${escapeMarkup(label)}</th>${cells.join('')}</tr>`;
  });
  const hasDistance = [...labels].some((label) => label.endsWith('distance'));
  const units = `Measures are in the file's units${hasDistance ? ", and distances also in % of the input's diagonal" : ''}.`;
  return `<div class="scroll" tabindex="0"><table><caption>${units}</caption><thead><tr><th></th>${head.join('')}</tr></thead><tbody>${rows.join('\n')}</tbody></table></div>`;
}

/** The verdict on each scene that has one, and their figures beside the input's. Empty if none has. */
export function verdictHtml(scenes: readonly Pick<Scene, 'name' | 'verdict'>[]): string {
  const judged = scenes.flatMap(({ name, verdict }, index) => (verdict ? [{ ...verdict, name, index }] : []));
  if (judged.length === 0) return '';
  const words = judged.map(({ name, tone, headline, findings, index }) => {
    const [line, list] = [`class="headline ${tone}">${escapeMarkup(headline)}`, findingsHtml(findings, index)];
    if (judged.length === 1) return `<p ${line}</p>${list}`;
    // The last result is the one that a comparison leads up to.
    return `<details${index === judged.at(-1)?.index ? ' open' : ''}><summary><b>${escapeMarkup(name)}</b> <span ${line}</span></summary>${list}</details>`;
  });
  const { input, isRepaired } = judged.find((verdict) => verdict.input) ?? {};
  const table = figuresHtml([
    ...(input ? [[isRepaired ? 'Repaired input' : 'Input', input] as const] : []),
    ...judged.map(({ name, figures }) => [name, figures] as const),
  ]);
  return `<div class="verdict${judged.length > MOST_BESIDE ? ' several' : ''}"><div>${words.join('\n')}</div>${table}</div>`;
}

/** Labelled values, side by side. Empty if there are none. */
export function factsHtml(facts: NonNullable<Section['facts']>): string {
  const items = facts.map(([label, value]) => {
    const shown = typeof value === 'number' ? value.toLocaleString('en-US', { maximumFractionDigits: 3 }) : value;
    return `<div><dt>${escapeMarkup(label)}</dt><dd>${escapeMarkup(shown)}</dd></div>`;
  });
  return items.length > 0 ? `<dl class="facts">${items.join('\n')}</dl>` : '';
}
