/** `text` as it must be written in HTML or SVG, between tags or in a quoted attribute. */
export const escapeMarkup = (text: string): string =>
  printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** `text` on one line, with nothing that would upset a terminal or an XML parser. */
export const printable = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu, ' ');

/** The bytes of any typed array, in base64. */
export function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  return Buffer.from(buffer, byteOffset, byteLength).toString('base64');
}

/** A `data:` URL of an SVG document. */
export const svgUrl = (svg: string): string => `data:image/svg+xml;base64,${toBase64(new TextEncoder().encode(svg))}`;

/** `text` in at most `width` characters. The end is kept, since that is where paths differ. */
export const shortened = (text: string, width: number): string =>
  text.length <= width ? text : `…${text.slice(text.length - width + 1)}`;
