import { findPlaceholder } from '../parsers/common-mistakes.js';
import { trimAndUnquote } from '../parsers/convert.js';
import type { Secrecy } from '../secrecy/secrecy.js';

// Not anchored, because `expand` may have put a reference into the middle of a URL.
const SECRET_REFERENCE = /(?<![\w+.-])(?:op|bw|ref\+[a-z\d]{1,30}):\/\/|\{\{resolve:|@Microsoft\.KeyVault\(/i;
/** Every reference holds one of these. Looking for them first spares most programs the compiling of that pattern. */
const MARKS = ['op:', 'bw:', 'ref+', '{{', '@microsoft'];

/** The warning for a reference to a secret that no provider has resolved. */
export function referenceHint(text: string, secrecy: Secrecy): string | undefined {
  const lowerCase = text.toLowerCase();
  if (MARKS.some((mark) => lowerCase.includes(mark)) && SECRET_REFERENCE.test(text)) {
    return 'loadAsync() resolves a variable that is one whole reference, if the schema has its provider. If the text is meant, set literal: true';
  }
  const bare = secrecy === 'secret' ? trimAndUnquote(text) : '';
  return ['${', '$('].includes(bare.slice(0, 2)) && findPlaceholder(bare) === bare
    ? 'Nothing expanded the placeholder. If the text is meant, set literal: true'
    : undefined;
}
