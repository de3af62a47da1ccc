import { decodeBase64 } from './base64.js';
import { trimAndUnquote } from './convert.js';
import { attempt, Refusal, refuse, textParser, type Parser } from './parser.js';

const MARKER = /-----(BEGIN|END)\s([A-Z\d][A-Z\d\s.#]{0,60})-----/;
const CUT = 'A block is cut short. In a .env file, put quotes around a value of several lines';

/** A certificate or a key is a DER sequence, which starts with its length. */
function checkWhole(base64: string): void {
  const bytes = attempt(() => decodeBase64(base64));
  if (bytes instanceof Refusal) refuse(`A block is damaged. ${bytes.hint}`);
  const [tag, form, high = 0, low = 0] = Array.from(bytes.slice(0, 4), (byte) => byte.charCodeAt(0));
  const length = tag !== 0x30 ? 1 : form === 0x82 ? 4 + high * 256 + low : form === 0x81 ? 3 + high : 1;
  if (bytes.length < length) refuse(CUT);
}

function writeBlock(label: string, given: string): string {
  // Encrypted and PGP blocks start with headers such as `Proc-Type: 4,ENCRYPTED`.
  const header = given.includes('\n') ? /\s*([\w-]+: .*)/gy : /\s*([\w-]+: \S+)/gy;
  const headers = Array.from(given.matchAll(header), ([, line]) => line!.trimEnd());
  const words = given.replace(header, '').trim().split(/\s+/);
  const hasHead = headers.length > 0 || label.startsWith('PGP');
  const base64 = words.filter((word) => !/^=[^=]{4}$/.test(word)).join('');
  if (hasHead) decodeBase64(base64);
  else checkWhole(base64);
  const lines = words.length > 1 ? words : (base64.match(/.{1,64}/g) ?? []);
  return [`-----BEGIN ${label}-----`, ...headers, ...(hasHead ? [''] : []), ...lines, `-----END ${label}-----\n`].join(
    '\n',
  );
}

function parsePem(given: string): string {
  const plain = given.includes('-----') ? given : attempt(() => decodeBase64(given));
  if (plain instanceof Refusal || !plain.includes('-----')) refuse('It has no -----BEGIN line');
  const parts = plain.replace(/(?<!\\)\\+[nr]|\r/g, '\n').split(MARKER);
  let pem = '';
  // Text between blocks, such as a bundle's comments, is dropped.
  for (let at = 0; at < parts.length; at += 6) {
    const [outside, begin, label, body, end, endLabel] = parts.slice(at, at + 6);
    if (/-----|^\s*-+$/.test(outside!)) refuse(CUT);
    if (begin === undefined) break;
    if (begin !== 'BEGIN' || end !== 'END' || label !== endLabel) refuse(CUT);
    pem += writeBlock(label!.replace(/\s/g, ' '), body!);
  }
  return pem;
}

export const pemParser: Parser<string> = {
  ...textParser('pem', 'PEM, such as a certificate or a key', parsePem),
  isSecret(text) {
    const pem = attempt(() => parsePem(trimAndUnquote(text)));
    // Long text that does not parse may be a piece of a private key.
    return pem instanceof Refusal ? text.length > 40 : pem.includes('PRIVATE KEY');
  },
  // The final newline would be taken for white space around the text.
  dump: (value) => value.trimEnd(),
};
