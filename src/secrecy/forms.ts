type Encoder = (text: string) => string;

/** A longer text is a whole file, whose lines are looked for too. All its forms would take much memory. */
const MAX_LENGTH_FOR_ALL_FORMS = 16 * 1024;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function hexOf(character: string, digits: number): string {
  return character.charCodeAt(0).toString(16).padStart(digits, '0');
}

function inJson(text: string): string {
  return JSON.stringify(text).slice(1, -1);
}

function unicodeEscapes(pattern: RegExp): Encoder {
  return (text) => inJson(text).replace(pattern, (character) => `\\u${hexOf(character, 4)}`);
}

/** The text between each kind of JavaScript quotes, as `inspect` and minifiers write it. */
function inLiterals(text: string): string[] {
  const quoteless = inJson(text).replace(/\\(.)/g, (escape, character) => (character === '"' ? '"' : escape));
  const template = text.replace(/[\\`]|\$(?=\{)/g, '\\$&');
  const literals = [inJson(text), quoteless, quoteless.replaceAll("'", "\\'"), template];
  const inAscii = (character: string): string =>
    character < '\u0100' ? `\\x${hexOf(character, 2).toUpperCase()}` : `\\u${hexOf(character, 4).toUpperCase()}`;
  return literals.flatMap((literal) => [literal, literal.replace(/[\x80-\uffff]/g, inAscii)]);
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

/** The ways in which a text is written into JSON, JavaScript, URLs and HTML, and each of those into JSON once more. */
export function formsOf(text: string): string[] {
  if (/^[\w.-]*$/.test(text)) return [text];
  if (text.length > MAX_LENGTH_FOR_ALL_FORMS) return [text, inJson(text)];
  const inOtherJson = [unicodeEscapes(/[&<>]/g), unicodeEscapes(/</g), unicodeEscapes(/[\x80-\uffff]/g)];
  const forms = new Set([
    text,
    ...inLiterals(text),
    ...inOtherJson.map((encode) => encode(text)),
    inJson(text).replaceAll('/', '\\/'),
    ...inUrls(text),
    ...inHtml(text),
  ]);
  return [...new Set([...forms, ...[...forms].map(inJson)])];
}
