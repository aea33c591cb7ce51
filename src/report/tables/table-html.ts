import { escapeMarkup, toBase64 } from '../markup.js';
import { type Cell, printedCells, type Table, type TableColumn } from './table.js';
import { formatTable, TABLE_EXTENSIONS } from './table-formats.js';

const DOWNLOADS = { latex: 'LaTeX', markdown: 'Markdown', csv: 'CSV', json: 'JSON' } as const;

const labelOf = ({ label }: TableColumn): string => escapeMarkup(label).replace(/_([a-z\d]+)/gi, '<sub>$1</sub>');

const classOf = ({ key, digits }: TableColumn): string =>
  digits !== undefined ? ' class="number"' : key === 'note' ? ' class="note"' : '';

function downloadsOf(table: Table): string {
  const links = (Object.keys(DOWNLOADS) as (keyof typeof DOWNLOADS)[]).map((format) => {
    const content = toBase64(new TextEncoder().encode(`${formatTable(table, format)}\n`));
    const name = `${escapeMarkup(table.name)}.${TABLE_EXTENSIONS[format]}`;
    return `<a download="${name}" href="data:application/octet-stream;base64,${content}">${DOWNLOADS[format]}</a>`;
  });
  return `<span class="downloads">${links.join('')}</span>`;
}

/** The table, with links that save it in the other formats, and a key to its columns. */
export function tableHtml(table: Table): string {
  const { columns } = table;
  const head = columns.map(
    (column) => `<th${classOf(column)} title="${escapeMarkup(column.meaning ?? '')}">${labelOf(column)}</th>`,
  );
  const cell = ({ text, best }: Cell, c: number): string =>
    `<td${classOf(columns[c])}>${best ? `<b>${escapeMarkup(text)}</b>` : escapeMarkup(text)}</td>`;
  const bodies = printedCells(table).map(
    (rows) => `<tbody>${rows.map((row) => `<tr>${row.map(cell).join('')}</tr>`).join('\n')}</tbody>`,
  );
  const key = columns.map((column) =>
    column.meaning ? `<li>${labelOf(column)}: ${escapeMarkup(column.meaning)}</li>` : '',
  );
  return [
    `<div><div class="bar"><h3>${escapeMarkup(table.title)}</h3>${downloadsOf(table)}</div>`,
    `<div class="scroll" tabindex="0"><table${columns.length > 8 ? ' class="wide"' : ''}>`,
    `<thead><tr>${head.join('')}</tr></thead>${bodies.join('')}</table></div>`,
    key.some(Boolean) ? `<details><summary>What the columns mean</summary><ul>${key.join('')}</ul></details>` : '',
    '</div>',
  ].join('\n');
}
