// The sections of the reports on pictures.
import { grouped } from '../core/numerals.js';
import { dotsToPicture } from '../imaging/dots.js';
import type { PictureSamples } from '../imaging/reconstruct.js';
import { sampleDots } from '../imaging/sample-points.js';
import type { Stippling } from '../imaging/stipple.js';
import type { Picture } from '../mesh/mesh.js';
import type { Section } from './report.js';

/** A picture rebuilt from its first `count` samples. */
export interface Snapshot {
  count: number;
  picture: Picture;
  psnr: number;
}

/** A peak signal-to-noise ratio in words. An infinite one is "exact". */
export const psnrText = (psnr: number): string => (psnr < Infinity ? `PSNR ${psnr.toFixed(2)} dB` : 'exact');

/** The section of a report that sets a picture beside those rebuilt from its samples. */
export function progressiveSection(original: Picture, samples: PictureSamples, snapshots: Snapshot[]): Section {
  const rebuilt = snapshots.map(({ count, picture, psnr }) => ({
    caption: `From ${grouped(count)} samples: ${psnrText(psnr)}`,
    picture,
  }));
  const places = { caption: 'The samples', picture: dotsToPicture(sampleDots(samples)) };
  return { title: 'Reconstruction', pictures: [{ caption: 'Input', picture: original }, places, ...rebuilt] };
}

/** The least and the largest diameter of the dots, in pixels. */
export const dotSizes = ({ radii }: Stippling): { dotSizeMin: number; dotSizeMax: number } => ({
  dotSizeMin: 2 * radii.reduce((a, b) => Math.min(a, b)),
  dotSizeMax: 2 * radii.reduce((a, b) => Math.max(a, b)),
});

/** The figures of a stippling, for people. */
export function stippleFacts(dots: Stippling): [label: string, value: string][] {
  const { width, height, toneCorrelation } = dots;
  const sizes = new Set(Object.values(dotSizes(dots)).map((size) => size.toPrecision(3)));
  const facts: [string, string][] = [['dot size', `${[...sizes].join(' to ')} pixels, of ${width} by ${height}`]];
  return toneCorrelation === null ? facts : [...facts, ['tone correlation', toneCorrelation.toFixed(4)]];
}

/** The section of a report that sets a picture beside its dots. */
export function stippleSection(original: Picture, dots: Stippling): Section {
  const pictures = [
    { caption: 'Input', picture: original },
    { caption: `${grouped(dots.count)} dots by ${dots.method}`, picture: dotsToPicture(dots) },
  ];
  return { title: 'Dots', facts: stippleFacts(dots), pictures };
}
