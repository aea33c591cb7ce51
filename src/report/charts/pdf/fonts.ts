// Text in Helvetica and Symbol, which every PDF reader has.
import { codePointText } from '../../../core/code-point.js';

/** One character of a font. Its width is in thousandths of the font's size. */
export interface Glyph {
  font: string;
  code: number;
  width: number;
}

const latin = (name: string): string => `<</Type /Font /Subtype /Type1 /BaseFont /${name} /Encoding /WinAnsiEncoding>>`;
const SYMBOL = '<</Type /Font /Subtype /Type1 /BaseFont /Symbol>>';

const SPACE = 32;
/** Helvetica's widths from the space to the tilde. They serve only to centre a text or to set it flush right. */
// prettier-ignore
const WIDTHS = [
  278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556, 556, 556, 556,
  556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833, 722, 778,
  667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278, 556,
  556, 222, 222, 500, 222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
];
/** That of a digit, taken for any sign whose width is not listed. */
const USUAL_WIDTH = 556;

/** The signs that Windows-1252 has from code 128 on, with a space for each gap. */
const WINDOWS_SIGNS = '€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ';
/** Signs that Symbol has, and the characters at whose codes it has them. */
const SYMBOL_SIGNS = 'αβγδεζηθικλμνξοπρςστυφχψωΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ√≤≥∞';
const SYMBOL_CODES = 'abgdezhqiklmnxoprVstufcywABGDEZHQIKLMNXOPRSTUFCYWÖ£³¥';

/** The glyphs of a text. A minus is set as a dash, and a character that neither font has as its code point. */
export function glyphsOf(text: string, bold: boolean): Glyph[] {
  const font = latin(bold ? 'Helvetica-Bold' : 'Helvetica');
  return Array.from(text.normalize().replaceAll('−', '–')).flatMap((character) => {
    const width = WIDTHS[character.normalize('NFD').charCodeAt(0) - SPACE] ?? USUAL_WIDTH;
    if (/[ -~\xa0-ÿ]/.test(character)) return [{ font, code: character.charCodeAt(0), width }];
    if (WINDOWS_SIGNS.includes(character)) return [{ font, code: 128 + WINDOWS_SIGNS.indexOf(character), width }];
    const symbol = SYMBOL_SIGNS.indexOf(character);
    if (symbol >= 0) return [{ font: SYMBOL, code: SYMBOL_CODES.charCodeAt(symbol), width }];
    return glyphsOf(codePointText(character), bold);
  });
}
