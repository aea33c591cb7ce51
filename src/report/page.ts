// A report as one HTML file that needs no other, and may load none.
import { VERSION } from '../core/version.js';
import type { Chart } from './charts/chart.js';
import { escapeMarkup, svgUrl, toBase64 } from './markup.js';
import { pack } from './scenes/packing.js';
import { plot } from './charts/plot.js';
import { pictureUrl } from './raster.js';
import type { Report, Section } from './report.js';
import type { Scene } from './scenes/scene.js';
import { STYLE } from './style.js';
import { tableHtml } from './tables/table-html.js';
import { factsHtml, verdictHtml } from './verdict-html.js';
import type { ViewerData } from './viewer/main.js';
// oxlint-disable-next-line import/default -- the build makes this export
import viewerScript from './viewer/main.js?bundle';

const POLICY =
  "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'; worker-src blob:";

const wrapped = (tag: string, className: string, items: readonly string[]): string =>
  items.length > 0 ? `<${tag} class="${className}">${items.join('\n')}</${tag}>` : '';

const paragraph = (text: string | undefined): string => (text ? `<p>${escapeMarkup(text)}</p>` : '');

const fold = (heading: string, parts: readonly string[]): string =>
  wrapped('details', 'fold', [`<summary>${heading}</summary>`, ...parts]);

function viewerHtml(scenes: readonly Scene[]): string {
  if (scenes.length === 0) return '';
  const input = scenes.find((scene) => scene.input)?.input;
  const data: ViewerData = {
    input: input && toBase64(pack(input)),
    scenes: scenes.map((scene) => ({ name: scene.name, packed: toBase64(pack({ ...scene, input: undefined })) })),
  };
  const script = `<script type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>`;
  return wrapped('div', 'viewer', ['<p class="notice">The viewer starts here, if scripts are allowed.</p>', script]);
}

async function chartHtml(chart: Chart): Promise<string> {
  const { svg, width, height } = await plot(chart);
  return `<img alt="${escapeMarkup(chart.title)}" width="${width}" height="${height}" src="${svgUrl(svg)}">`;
}

async function pictureHtml({ caption, picture }: NonNullable<Section['pictures']>[number]): Promise<string> {
  const url = typeof picture === 'string' ? svgUrl(picture) : await pictureUrl(picture);
  return `<figure><figcaption>${escapeMarkup(caption)}</figcaption><img alt="${escapeMarkup(caption)}" src="${url}"></figure>`;
}

async function sectionHtml(section: Section, index: number): Promise<string> {
  const { title, text, warnings = [], scenes = [], facts = [], tables = [], pictures = [], charts = [] } = section;
  const plots: string[] = [];
  for (const chart of charts) plots.push(await chartHtml(chart));
  const heading = `<h2>${escapeMarkup(title)}</h2>`;
  const verdict = verdictHtml(scenes);
  const figures = [
    ...tables.map(tableHtml),
    wrapped('div', 'pictures', await Promise.all(pictures.map(pictureHtml))),
    wrapped('div', 'charts', plots),
  ].filter(Boolean);
  const parts = [
    paragraph(text),
    verdict,
    wrapped(
      'ul',
      'warnings',
      warnings.map((warning) => `<li>${escapeMarkup(warning)}</li>`),
    ),
    viewerHtml(scenes),
    factsHtml(facts),
    ...(verdict && figures.length > 0 ? [fold("<h3>The papers' figures and charts</h3>", figures)] : figures),
  ].filter(Boolean);
  const body = section.folded ? fold(heading, parts) : [heading, ...parts].join('\n');
  return `<section id="section-${index + 1}">\n${body}\n</section>\n`;
}

/** The page, in pieces: it may be longer than a string can be. */
export async function reportHtml({ title, text, sections }: Report): Promise<string[]> {
  const links = sections.map((section, i) => `<a href="#section-${i + 1}">${escapeMarkup(section.title)}</a>`);
  const pieces = [
    `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${escapeMarkup(title)}</title>
<style>${STYLE}</style>
<header><h1>${escapeMarkup(title)}</h1>${paragraph(text)}${links.length > 2 ? `<nav>${links.join('')}</nav>` : ''}</header>
<main>\n`,
  ];
  for (const [index, section] of sections.entries()) pieces.push(await sectionHtml(section, index));
  pieces.push(`</main>\n<footer>Made by bluemesh ${escapeMarkup(VERSION)}.</footer>\n`);
  if (sections.some(({ scenes }) => scenes?.length)) pieces.push(`<script>${viewerScript}</script>\n`);
  return [...pieces, '</html>\n'];
}
