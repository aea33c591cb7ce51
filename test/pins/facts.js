// The facts that a program may rely on, as flat lists that can be compared.

/** The path and type of every value in some JSON. A null has only its path, since it stands for a missing figure. */
export function keysOf(value, path = '') {
  if (value === null) return [path];
  if (Array.isArray(value)) return [...new Set([path, ...value.flatMap((item) => keysOf(item, `${path}[]`))])];
  if (typeof value !== 'object') return [path, `${path}: ${typeof value}`];
  return [path, ...Object.entries(value).flatMap(([key, item]) => keysOf(item, `${path}.${key}`))];
}

/** Each flag of a `--help` text with its short form, whether it takes a value, and each word of its description. */
export function flagsOf(help) {
  const entries = help.split(/^(?= {2}(?:-\w, | {4})--)/m).slice(1);
  return entries.flatMap((entry) => {
    const [, short, flag, value, text] = /^ +(?:(-\w), )?(--[\w-]+)( \S+)?([^]*)/.exec(entry);
    const words = text.match(/[\w-]+/g) ?? [];
    return [
      value ? `${flag} VALUE` : flag,
      ...(short ? [`${flag} ${short}`] : []),
      ...words.map((w) => `${flag}=${w}`),
    ];
  });
}

/** Each key that a pipeline file may have, and each word that it takes. */
export function schemaKeysOf(schema, path = '') {
  const { properties, definitions, anyOf = [], items, enum: words = [] } = schema;
  const members = Object.entries({ ...properties, ...definitions });
  const facts = [
    ...words.map((word) => `${path}=${word}`),
    ...[...anyOf, ...(items ? [items] : [])].flatMap((part) => schemaKeysOf(part, path)),
    ...members.flatMap(([key, part]) => [`${path}.${key}`, ...schemaKeysOf(part, `${path}.${key}`)]),
  ];
  return [...new Set(facts)];
}

/** What was there and is gone. Anything may be added. */
export const lost = (then, now) => then.filter((fact) => !now.includes(fact));
