// Files in which a tool is told the names of variables, as JavaScript that reads each one on the same line.

const FORMATS: readonly (readonly [file: RegExp, name: RegExp])[] = [
  [/\.prisma$/, /\benv\( *"(\w+)" *\)/g],
  // node-config maps its settings to variables.
  [
    /(?:^|[/\\])custom-environment-variables\.(?:json[5c]?|ya?ml|c?js)$/,
    /: *["']?([A-Z][A-Z\d_]+)["']?(?= *(?:[,}]|$))/g,
  ],
];
const COMMENT = /(?:^|\s)(?:\/\/|#).*/;

export function isDataFile(file: string): boolean {
  return FORMATS.some(([pattern]) => pattern.test(file));
}

export function scriptOfData(text: string, file: string): string {
  const patterns = FORMATS.filter(([pattern]) => pattern.test(file)).map(([, name]) => name);
  const readsIn = (line: string): string[] =>
    patterns.flatMap((pattern) => [...line.matchAll(pattern)]).map(([, name]) => `process.env['${name}'];`);
  return text
    .split('\n')
    .map((line) => readsIn(line.replace(COMMENT, '')).join(''))
    .join('\n');
}
