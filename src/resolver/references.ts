import { findPlaceholder } from '../parsers/common-mistakes.js';
import { trimAndUnquote } from '../parsers/convert.js';
import type { Secrecy } from '../secrecy/secrecy.js';

// Not anchored, because `expand` may have put a reference into the middle of a URL.
const SECRET_REFERENCE = /(?<![\w+.-])(?:op|bw|ref\+[a-z\d]{1,30}):\/\/|\{\{resolve:|@Microsoft\.KeyVault\(/i;

/** The warning for a reference to a secret that no provider has resolved. */
export function referenceHint(text: string, secrecy: Secrecy): string | undefined {
  if (SECRET_REFERENCE.test(text)) {
    return 'loadAsync() resolves a variable that is one whole reference, if the schema has its provider. If the text is meant, set literal: true';
  }
  const bare = secrecy === 'secret' ? trimAndUnquote(text) : '';
  return /^\$[{(]/.test(bare) && findPlaceholder(bare) === bare
    ? 'Nothing expanded the placeholder. If the text is meant, set literal: true'
    : undefined;
}
