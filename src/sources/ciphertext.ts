import type { Source } from './source.js';

// Quotes may come with the text, as they do from `docker --env-file`.
const CIPHERTEXT = /^\s*["'`]?(?:(encrypted:[A-Za-z\d+/]{16})|ENC\[\w+,)/;
const DOTENVX_VALUE = /encrypted:B[A-P][A-Za-z\d+/]{128}/;

/** The tool that `text` is ciphertext of. Text such as `encrypted:aes` is too short to be any. */
export function ciphertextFormat(text: string): 'dotenvx' | 'sops' | undefined {
  // Looking for the marks first spares most programs the compiling of the pattern.
  const match = (text.includes('encrypted:') || text.includes('ENC[')) && CIPHERTEXT.exec(text);
  return match ? (match[1] ? 'dotenvx' : 'sops') : undefined;
}

/**
 * The start of the first dotenvx value in a line of text, which no other value shares. Bun, Next.js and Compose expand
 * references without decrypting, and so leave such values in the middle of a URL.
 */
export function dotenvxValueIn(text: string): string | undefined {
  return text.length < 140 || text.trim().includes('\n') ? undefined : DOTENVX_VALUE.exec(text)?.[0];
}

/** If the `text` of a variable is ciphertext or was expanded from some, says which key it lacks or what to do. */
export function ciphertextHint(name: string, text: string, source: Source): string | undefined {
  const hint = source.whyEncrypted?.(name);
  const format = hint ? undefined : (ciphertextFormat(text) ?? (dotenvxValueIn(text) && 'dotenvx'));
  if (!format) return hint;
  return format === 'sops'
    ? "It is SOPS's ciphertext. Read its file with the sops() provider, or start the program with `sops exec-env`"
    : "It holds dotenvx's ciphertext, which is decrypted only in a .env file. Name that file in envFiles, and set its DOTENV_PRIVATE_KEY";
}
