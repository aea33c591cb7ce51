// Between the statements of an MTL material and the fields that all formats share.
import type { Material, MaterialDefinition, Texture } from '../../mesh/material.js';
import { sameField, withoutGaps } from '../textures.js';

/** A line of a material. In one that names a picture, `text` ends before the name. */
export type Statement = Extract<MaterialDefinition, { format: 'mtl' }>['statements'][number];

/** The first word of a statement, in lower case. */
export const keywordOf = (text: string): string => text.split(/\s/, 1)[0].toLowerCase();

const numbersIn = (text: string): number[] =>
  text
    .replace(/#.*/, '')
    .split(/\s+/)
    .filter((word) => word !== '')
    .map((word) => Number(word.replace(',', '.')))
    .filter(Number.isFinite);

/** The options of a map, such as `-s 2 2 1`, by name. */
function optionsOf(text: string): Map<string, string> {
  const options = text.split(/\s+(?=-[a-z])/i).slice(1);
  return new Map(options.map((option) => [keywordOf(option), option.replace(/^\S+\s*/, '').toLowerCase()]));
}

/** The texture of a map, with the options that say how it is addressed. */
function placedTexture({ text, texture }: Statement): Texture | undefined {
  const options = optionsOf(text);
  const [u = 0, v = 0] = numbersIn(options.get('-o') ?? '');
  const [width = 1, height = 1] = numbersIn(options.get('-s') ?? '');
  const moved = u !== 0 || v !== 0 || width !== 1 || height !== 1;
  return (
    texture && {
      ...texture,
      ...(moved && { transform: { offset: [u, v], scale: [width, height] } }),
      ...(options.get('-clamp') === 'on' && { wrap: ['clamp', 'clamp'] as const }),
    }
  );
}

/** The largest exponent that `Ns` usually has. */
const SHARPEST = 1000;

// A Blinn-Phong exponent n gives a highlight as wide as that of microfacets with slopes of sqrt(2 / (n + 2)), and
// roughness is the root of that slope.
const toRoughness = (exponent: number): number => (2 / (Math.max(0, exponent) + 2)) ** 0.25;
const toExponent = (roughness: number): number => Math.min(SHARPEST, 2 / roughness ** 4 - 2);

/** Statements whose meaning the shared fields hold. */
const TRANSLATED = new Set('kd d tr ke ks ns ni pr pm map_kd map_ke norm'.split(' '));
/** Options that `placedTexture` reads, and those that change nothing with this value. */
const isTranslatedOption = ([name, value]: [string, string]): boolean =>
  ['-o', '-s', '-clamp'].includes(name) || (name === '-bm' && Number(value) === 1);

/** The material that `statements` define. */
export function toMaterial(name: string, statements: Statement[]): Material {
  const last = new Map(statements.map((statement) => [keywordOf(statement.text), statement]));
  const number = (keyword: string): number | undefined => numbersIn(last.get(keyword)?.text ?? '').at(0);
  const rgb = (keyword: string): number[] | undefined => {
    const numbers = numbersIn(last.get(keyword)?.text ?? '');
    return numbers.length > 0 ? [0, 1, 2].map((k) => numbers[k] ?? numbers[0]) : undefined;
  };
  const map = (keyword: string): Texture | undefined => last.get(keyword) && placedTexture(last.get(keyword)!);
  const channel = (keyword: string): string | undefined => optionsOf(last.get(keyword)?.text ?? '').get('-imfchan');

  const texture = map('map_kd');
  // Some programs write "Kd 0 0 0" where a texture takes the colour's place, and "Tr 1" for an opaque material.
  const diffuse = texture && rgb('kd')?.every((value) => value === 0) ? [1, 1, 1] : rgb('kd');
  const alpha = number('d') ?? 1 - ((number('tr') ?? 0) % 1);
  const textureAlpha = texture && texture.name === map('map_d')?.name;
  const packed = channel('map_pr') === 'g' && channel('map_pm') === 'b' && sameField(map('map_pr'), map('map_pm'));
  const maps = { normal: map('norm'), emissive: map('map_ke'), metallicRoughness: packed ? map('map_pr') : undefined };
  const exponent = number('ns');

  const untranslated = [...last].flatMap(([keyword, { text, texture: named }]) => {
    const [word] = text.split(/\s/, 1);
    if ((keyword === 'map_d' && textureAlpha) || (/^map_p[rm]$/.test(keyword) && packed)) return [];
    if (!TRANSLATED.has(keyword) || (!named && numbersIn(text).length === 0)) return [word];
    const options = named ? [...optionsOf(text)].filter((option) => !isTranslatedOption(option)) : [];
    return options.map(([option]) => `${word} ${option}`);
  });
  return withoutGaps({
    name,
    color: diffuse || alpha !== 1 ? [...(diffuse ?? [1, 1, 1]), alpha] : undefined,
    texture,
    textureAlpha: textureAlpha || undefined,
    emissive: rgb('ke'),
    specular: rgb('ks'),
    roughness: number('pr') ?? (exponent === undefined ? undefined : toRoughness(exponent)),
    metallic: number('pm'),
    // Programs that know no refraction write 0 or 1.
    ior: (number('ni') ?? 0) > 1 ? number('ni') : undefined,
    maps: Object.values(maps).some(Boolean) ? withoutGaps(maps) : undefined,
    definition: { format: 'mtl' as const, statements },
    untranslated: untranslated.length > 0 ? untranslated : undefined,
  });
}

function mapStatement(start: string, texture: Texture | undefined): Statement[] {
  if (!texture) return [];
  const { transform, wrap } = texture;
  const placement = transform ? ` -o ${transform.offset.join(' ')} 0 -s ${transform.scale.join(' ')} 1` : '';
  return [{ text: `${start}${placement}${wrap?.every((mode) => mode === 'clamp') ? ' -clamp on' : ''}`, texture }];
}

function valueStatement(keyword: string, value: number | readonly number[] | undefined): Statement[] {
  return value === undefined ? [] : [{ text: [keyword, ...[value].flat().slice(0, 3)].join(' ') }];
}

/** For each group of keywords, the statements that say what a material's fields say. */
const WRITERS: Record<string, (material: Material) => Statement[]> = {
  kd: ({ color }) => valueStatement('Kd', color),
  'd tr': ({ color }) => valueStatement('d', color && (color[3] ?? 1)),
  ks: ({ specular }) => valueStatement('Ks', specular),
  ke: ({ emissive }) => valueStatement('Ke', emissive),
  'ns pr': ({ roughness }) =>
    roughness === undefined ? [] : [...valueStatement('Ns', toExponent(roughness)), ...valueStatement('Pr', roughness)],
  pm: ({ metallic }) => valueStatement('Pm', metallic),
  ni: ({ ior }) => valueStatement('Ni', ior),
  map_kd: ({ texture }) => mapStatement('map_Kd', texture),
  map_d: ({ texture, textureAlpha }) => mapStatement('map_d -imfchan m', textureAlpha ? texture : undefined),
  map_ke: ({ maps }) => mapStatement('map_Ke', maps?.emissive),
  norm: ({ maps }) => mapStatement('norm', maps?.normal),
  'map_pr map_pm': ({ maps }) => [
    ...mapStatement('map_Pr -imfchan g', maps?.metallicRoughness),
    ...mapStatement('map_Pm -imfchan b', maps?.metallicRoughness),
  ],
};

/** The statements of a material: those that it was read from, but for the fields that have been changed since. */
export function toStatements(material: Material): Statement[] {
  let statements = material.definition?.format === 'mtl' ? material.definition.statements : [];
  const asRead = toMaterial(material.name, statements);
  for (const [keywords, write] of Object.entries(WRITERS)) {
    if (sameField(write(material), write(asRead))) continue;
    const others = statements.filter(({ text }) => !keywords.split(' ').includes(keywordOf(text)));
    statements = [...others, ...write(material)];
  }
  return statements;
}
