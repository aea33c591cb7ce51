const oneLine = (text) => text.replace(/\s+/g, ' ').trim();
const row = (cells) => `| ${cells.map((cell) => oneLine(cell).replaceAll('|', '\\|')).join(' | ')} |`;

export const code = (text) => (text.includes('`') ? `\`\` ${oneLine(text)} \`\`` : `\`${oneLine(text)}\``);
export const fenced = (language, text) => `\`\`\`${language}\n${text}\n\`\`\``;
export const table = (header, rows) => [row(header), `|${'---|'.repeat(header.length)}`, ...rows.map(row)].join('\n');
