/** A longer secret is a whole file, and all of its forms would take too much memory. */
const MAX_LENGTH_FOR_ALL_FORMS = 32 * 1024;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function hexOf(character: string, digits: number): string {
  return character.charCodeAt(0).toString(16).padStart(digits, '0');
}

function inJson(text: string): string {
  return JSON.stringify(text).slice(1, -1);
}

/** JSON as other languages write it, which escape more than JavaScript does. */
function inOtherJson(text: string): string[] {
  const lower = (character: string): string => `\\u${hexOf(character, 4)}`;
  const upper = (found: string): string =>
    /^\\[^"]/.test(found) ? found : `\\u${hexOf(found.at(-1)!, 4).toUpperCase()}`;
  const json = inJson(text);
  const slashed = json.replaceAll('/', '\\/');
  return [
    // For a script tag, and as in Go, Gson and Python.
    ...[/</g, /[&<>]/g, /[&<>=']/g, /[\x80-\uffff]/g].map((pattern) => json.replace(pattern, lower)),
    // As in PHP.
    slashed,
    slashed.replace(/[\x80-\uffff]/g, lower),
    // As in .NET.
    json.replace(/\\.|[&<>+'`\x7f-\uffff]/g, upper),
  ];
}

/** The text between each kind of JavaScript quotes, as `inspect` and minifiers write it. */
function inLiterals(text: string): string[] {
  const quoteless = inJson(text).replace(/\\(.)/g, (escape, character) => (character === '"' ? '"' : escape));
  const template = text.replace(/[\\`]|\$(?=\{)/g, '\\$&');
  const literals = [inJson(text), quoteless, quoteless.replaceAll("'", "\\'"), template];
  const inAscii = (character: string): string =>
    character < '\u0100' ? `\\x${hexOf(character, 2).toUpperCase()}` : `\\u${hexOf(character, 4).toUpperCase()}`;
  const asCodePoint = (pair: string): string => `\\u{${pair.codePointAt(0)!.toString(16).toUpperCase()}}`;
  return literals.flatMap((literal) => [
    literal,
    ...[literal, literal.replace(/[\u{10000}-\u{10ffff}]/gu, asCodePoint)].map((each) =>
      each.replace(/[\x80-\uffff]/g, inAscii),
    ),
  ]);
}

function inUrls(text: string): string[] {
  const query = new URLSearchParams({ '': text });
  // Unlike the text, this has no lone surrogate, on which encodeURI throws.
  const wellFormed = query.get('')!;
  const component = encodeURIComponent(wellFormed);
  const strict = component.replace(/[!'()*]/g, (character) => `%${hexOf(character, 2).toUpperCase()}`);
  const url = new URL('http://host');
  url.password = url.search = text;
  const forms = [
    component,
    strict,
    // As Python's quote, Go's QueryEscape and PHP's urlencode write it.
    strict.replaceAll('%2F', '/'),
    strict.replaceAll('%20', '+'),
    strict.replaceAll('%20', '+').replaceAll('~', '%7E'),
    encodeURI(wellFormed),
    query.toString().slice(1),
    url.password,
    url.search.slice(1),
  ];
  const inLowerCase = forms.map((form) => form.replace(/%\w\w/g, (escape) => escape.toLowerCase()));
  return [...forms, ...inLowerCase, encodeURIComponent(component)];
}

function inHtml(text: string): string[] {
  const escaped = text.replace(/[&<>"]/g, (character) => ENTITIES[character]!);
  return ["'", '&#39;', '&#x27;'].map((apostrophe) => escaped.replaceAll("'", apostrophe));
}

function allFormsOf(text: string): string[] {
  if (/^[\w.-]*$/.test(text)) return [text];
  const forms = new Set([text, ...inLiterals(text), ...inOtherJson(text), ...inUrls(text), ...inHtml(text)]);
  return [...new Set([...forms, ...[...forms].map(inJson)])];
}

/** The ways in which one variable's secrets are written into JSON, JavaScript, URLs and HTML, and into JSON once more. */
export function formsOf(texts: readonly string[]): string[] {
  const isLong = texts.reduce((sum, { length }) => sum + length, 0) > MAX_LENGTH_FOR_ALL_FORMS;
  return texts.flatMap((text) => (isLong ? [text, inJson(text)] : allFormsOf(text)));
}
