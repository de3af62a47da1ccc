// Turns files that are not JavaScript into JavaScript, keeping each piece of code on its original line.

type Span = readonly [start: number, end: number];

export const COMPONENT_FILE = /\.(?:vue|svelte|astro)$/;

const FRONT_MATTER = /^(\s*---)[^]*?\n(?=[ \t]*---)/;
const BLOCK = /<!--[^]*?(?:-->|$)|<(script|style)(\s(?:"[^"]*(?:"|$)|'[^']*(?:'|$)|=>|[^>"'])*)?(?:>|$)/g;
const DATA_SCRIPT = /\btype\s*=\s*["']?(?!module|(?:text|application)\/(?:java|type)script)\w/;
const VUE_EXPRESSION = /\{\{[^]*?(?:\}\}|$)|\s(?:[:@]|v-)[\w:.-]*=(?:"[^"]*"|'[^']*')/g;
// Markup does not parse as JavaScript, so only possible reads are taken from it: `env.NAME` and `get(env, 'NAME')`.
const READ =
  /(?<![\w$.])[A-Za-z_$][\w$]*(?:\??\.[A-Za-z_$][\w$]*)*(?:(?<=\.[A-Z][A-Z\d_]*)(?![\w$])|[([](?:[\w$.]+, *)*(['"])[A-Z][A-Z\d_]*\1(?:, *(?:[\w$.]+|'[\w ./:-]*'|"[\w ./:-]*"))*[)\]])/g;

function spansOf(pattern: RegExp, text: string, offset: number): Span[] {
  return [...text.matchAll(pattern)].map(({ index, 0: { length } }) => [offset + index, offset + index + length]);
}

function bracedSpans(markup: string, offset: number): Span[] {
  const spans: Span[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: brace, index } of markup.matchAll(/[{}]/g)) {
    if (brace === '{' && depth++ === 0) start = index;
    if (brace === '}' && depth > 0 && --depth === 0) spans.push([offset + start, offset + index]);
  }
  return spans;
}

function readsInMarkup(text: string, [start, end]: Span, isVue: boolean): Span[] {
  const markup = text.slice(start, end);
  const expressions = isVue ? spansOf(VUE_EXPRESSION, markup, start) : bracedSpans(markup, start);
  return expressions.flatMap(([from, to]) => spansOf(READ, text.slice(from, to), from));
}

function codeSpans(text: string, file: string): Span[] {
  const isVue = file.endsWith('.vue');
  const [frontMatter = '', fence = ''] = (file.endsWith('.astro') && FRONT_MATTER.exec(text)) || [];
  const spans: Span[][] = [[[fence.length, frontMatter.length]]];
  let at = (BLOCK.lastIndex = frontMatter.length);
  for (let block = BLOCK.exec(text); block; block = BLOCK.exec(text)) {
    const [opening, tag, attributes = ''] = block;
    const start = block.index + opening.length;
    spans.push(readsInMarkup(text, [at, tag ? start : block.index], isVue));
    const closing = tag && !attributes.endsWith('/') ? text.indexOf(`</${tag}`, start) : start;
    at = BLOCK.lastIndex = closing < 0 ? text.length : closing;
    // A script tag inside a template literal is only text.
    if (tag === 'script' && !DATA_SCRIPT.test(attributes) && text[block.index - 1] !== '`') spans.push([[start, at]]);
  }
  return [...spans.flat(), ...readsInMarkup(text, [at, text.length], isVue)];
}

function scriptOfComponent(text: string, file: string): string {
  let at = 0;
  const pieces = codeSpans(text, file).map(([start, end]) => {
    const lineEnds = text.slice(at, start).replace(/[^\n]+/g, '');
    at = end;
    return `${lineEnds};${text.slice(start, end)}`;
  });
  return pieces.join('');
}

/** Files that name variables for a tool. Each name becomes a read on the same line. */
const DATA_FORMATS: readonly { readonly file: RegExp; readonly name: RegExp; readonly comment: RegExp }[] = [
  { file: /\.prisma$/, name: /\benv\( *"(\w+)" *\)/g, comment: /(?<!\S)\/\/.*/g },
  // node-config maps its settings to variables.
  {
    file: /(?:^|[/\\])custom-environment-variables\.(?:json[5c]?|ya?ml|c?js)$/,
    name: /: *["']?([A-Z][A-Z\d_]+)["']?(?= *(?:[,}]|$))/g,
    comment: /(?<!\S)(?:\/\/|#).*/g,
  },
  // Vite and Create React App replace `%NAME%`, SvelteKit `%sveltekit.env.NAME%`, and webpack's templates `<%= … %>`.
  {
    file: /\.html$/,
    name: /%(?:(?=VITE_|REACT_APP_)|sveltekit\.env\.|[=-] *process\.env\.|= *(?=VUE_APP_))(\w+) *%/g,
    comment: /<!--[^]*?(?:-->|$)/g,
  },
];

export function isDataFile(file: string): boolean {
  return DATA_FORMATS.some((format) => format.file.test(file));
}

/** A file's JavaScript or TypeScript. */
export function scriptOf(text: string, file: string): string {
  const format = DATA_FORMATS.find((each) => each.file.test(file));
  if (!format) return COMPONENT_FILE.test(file) ? scriptOfComponent(text, file) : text;
  return text
    .replace(format.comment, (comment) => comment.replace(/[^\n]+/g, ''))
    .split('\n')
    .map((line) => [...line.matchAll(format.name)].map(([, name]) => `process.env['${name}'];`).join(''))
    .join('\n');
}
