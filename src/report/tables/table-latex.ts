// Tables for LaTeX, which need no package.
import { codePointText } from '../../core/code-point.js';
import { printable } from '../markup.js';
import { type Cell, isNumeric, printedCells, type Table, type TableColumn } from './table.js';

const LATEX_WORDS: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '"': "{'}{'}",
  '±': '$\\pm$',
  '×': '$\\times$',
};

/** Letters that pdfLaTeX sets without a package. Any other character is written as its code point. */
const LATEX_LETTERS = /[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿĆćČčĚěŁłŃńŇňŐőŒœŘřŚśŠšŰűŹ-ž]/;

function escapeLatex(text: string): string {
  return printable(text)
    .normalize()
    .replace(/-(?=-)|[^\d a-zA-Z.,=+-]/gu, (character) => {
      if ('#$%&_{}'.includes(character)) return `\\${character}`;
      // In braces, these cannot form a ligature, or be taken for an argument of the line break before them.
      if ("[]*`'-".includes(character)) return character === '-' ? '-{}' : `{${character}}`;
      return LATEX_WORDS[character] ?? (LATEX_LETTERS.test(character) ? character : codePointText(character));
    });
}

/** With more columns than this, a table is wider than most pages, so its columns are set closer. */
const ROOMY_COLUMNS = 8;

/**
 * Sets box 0, scaled down to the line's width if it is wider: by graphicx where the document has loaded that, and
 * otherwise by pdfTeX's own operators.
 */
const FITTING = String.raw`\ifdim\wd0>\linewidth\ifdefined\resizebox\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\else\ifdefined\pdfsave\ifnum\pdfoutput>0
\dimen0=\dimexpr1pt*\linewidth/\wd0\relax\edef\shrink{\expandafter\csname strip@pt\endcsname\dimen0}%
\setbox2\hbox to\linewidth{\pdfsave\pdfsetmatrix{\shrink\space0 0 \shrink}\rlap{\copy0}\pdfrestore\hss}%
\ht2=\shrink\ht0 \dp2=\shrink\dp0 \setbox0\box2 \fi\fi\fi\fi\noindent\usebox0\endgroup`;

/** A unit goes under its symbol, which keeps the column narrow. */
function headOf({ latex, label }: TableColumn): string {
  const [, symbol, unit] = /^\$([^$]+)\\,(\([^$]+\))\$$/.exec(latex ?? '') ?? [];
  return unit ? `\\shortstack[r]{\\strut$${symbol}$\\\\$\\scriptstyle${unit}$}` : (latex ?? escapeLatex(label));
}

/** A `tabular` that is never wider than the line. */
export function tableLatex(table: Table): string {
  const { title, columns } = table;
  const line = (cells: string[]): string => `${cells.join(' & ')} \\\\`;
  const write = ({ text, best }: Cell): string => (best ? `\\textbf{${escapeLatex(text)}}` : escapeLatex(text));
  return [
    `% ${printable(title)}`,
    `\\begingroup${columns.length > ROOMY_COLUMNS ? '\\setlength{\\tabcolsep}{3pt}' : ''}\\sbox0{%`,
    `\\begin{tabular}{${columns.map((column) => (isNumeric(column) ? 'r' : 'l')).join('')}}`,
    '\\hline',
    line(columns.map(headOf)),
    '\\hline',
    ...printedCells(table).flatMap((group) => [...group.map((row) => line(row.map(write))), '\\hline']),
    '\\end{tabular}}%',
    '% What follows shrinks the table if it is wider than the line.',
    FITTING,
  ].join('\n');
}
