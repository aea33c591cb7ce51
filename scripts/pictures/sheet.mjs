import { fileURLToPath } from 'node:url';
import sharp from 'sharp';

const GAP = 8;

/** Writes rows of pictures of one size as a single picture, with a palette of `colours` if that is given. */
export async function sheet(name, rows, colours) {
  const { width, height } = rows[0][0];
  const tiles = rows.flatMap((row, r) =>
    row.map(({ data, channels }, c) => ({
      input: Buffer.from(data),
      raw: { width, height, channels },
      left: c * (width + GAP),
      top: r * (height + GAP),
    })),
  );
  const size = { width: rows[0].length * (width + GAP) - GAP, height: rows.length * (height + GAP) - GAP };
  await sharp({ create: { ...size, channels: 3, background: 'white' } })
    .composite(tiles)
    .removeAlpha()
    .png({ compressionLevel: 9, colours, dither: 0, palette: colours !== undefined })
    .toFile(fileURLToPath(new URL(`../../docs/images/${name}.png`, import.meta.url)));
}
