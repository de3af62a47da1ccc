import type { Source } from './source.js';

// Quotes may come with the text, as they do from `docker --env-file`.
const CIPHERTEXT = /^\s*["'`]?(?:(encrypted:[A-Za-z\d+/]{16})|ENC\[\w+,)/;

/** The tool that `text` is ciphertext of. Text such as `encrypted:aes` is too short to be any. */
export function ciphertextFormat(text: string): 'dotenvx' | 'sops' | undefined {
  const match = CIPHERTEXT.exec(text);
  return match ? (match[1] ? 'dotenvx' : 'sops') : undefined;
}

/** If the `text` of a variable is ciphertext or was expanded from some, says which key it lacks or what to do. */
export function ciphertextHint(name: string, text: string, source: Source): string | undefined {
  const hint = source.whyEncrypted?.(name);
  const format = hint ? undefined : ciphertextFormat(text);
  if (!format) return hint;
  return format === 'sops'
    ? "It is SOPS's ciphertext. Read its file with the sops() provider, or start the program with `sops exec-env`"
    : "It is dotenvx's ciphertext, and only a .env file is decrypted. Leave the variable unset, name its file in envFiles, and set DOTENV_PRIVATE_KEY";
}
