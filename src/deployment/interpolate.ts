import { type FilePlace, isUpperCaseName, MAX_NESTING } from '../internal.js';
import { type Note, refusal, warning } from './notes.js';
import { type Lookup, type Value, ValueBuilder } from './values.js';

const REFERENCE = /\$(?:\$|([A-Za-z_]\w*)|\{(?:([A-Za-z_]\w*)(\}|:?[-+?]))?)/g;
const ESCAPE_HINT = 'Write $$ for a dollar sign';

/** As Compose counts: the character after a `{` is passed over, and failing a balance the line's last `}` serves. */
function closingBrace(template: string, from: number): number {
  let last = -1;
  for (let at = from, depth = 1, skipped = -1; at < template.length && template[at] !== '\n'; at++) {
    if (template[at] === '}') last = at;
    if (at === skipped) continue;
    if (template[at] === '{') [depth, skipped] = [depth + 1, at + 1];
    else if (last === at && --depth === 0) break;
  }
  return last;
}

function unsetNote(name: string, braced: boolean, whole: string, place: FilePlace): Note {
  const problem = `uses ${braced ? `\${${name}}` : `$${name}`}, which is not set and becomes empty`;
  const open = { problem, hint: `Set ${name} in the shell or in .env${braced ? '' : `. ${ESCAPE_HINT}`}` };
  // With no braces it may be the rest of a password, unless it stands alone and is spelt as variables are.
  const isName = braced || (whole === `$${name}` && name.includes('_') && isUpperCaseName(name));
  const closed = 'has a $ before a name that is not set, and Compose drops both';
  return { ...warning(place, closed, `Set that variable. ${ESCAPE_HINT}`), ...(isName ? open : { open }) };
}

/** Compose's interpolation. An error is a note on the value, so that one run finds them all. */
export function interpolate(whole: string, lookUp: Lookup, place: FilePlace): Value {
  if (!whole.includes('$')) return { text: whole, place };
  const builder = new ValueBuilder(place);

  function substitute(name: string, operator: string | undefined, operand: string, depth: number): void {
    const value = lookUp(name);
    const unset = value?.text === undefined && value?.unknown === undefined;
    const absent = unset || (operator?.startsWith(':') === true && value.text === '');
    const sign = operator?.at(-1);
    if (sign !== '+') builder.addVariable(name, value);
    if (sign === (absent ? '-' : '+')) expand(operand, depth + 1);
    else if (absent && sign === '?') {
      const problem = `needs \${${name}}, which is ${unset ? 'not set' : 'empty'}, so Compose refuses to start`;
      builder.addNote({ ...refusal(place, problem, operand || undefined), code: 'missing' });
    } else if (unset && sign !== '+') builder.addNote(unsetNote(name, operator === '}', whole, place));
  }

  function expand(template: string, depth: number): void {
    if (depth > MAX_NESTING) return builder.addNote(refusal(place, `nests \${…} deeper than ${MAX_NESTING} levels`));
    const pattern = new RegExp(REFERENCE);
    let done = 0;
    for (let match; (match = pattern.exec(template)); pattern.lastIndex = done) {
      const [head, bare, braced, operator] = match;
      const name = bare ?? braced;
      builder.addText(template.slice(done, match.index) + (head === '$$' ? '$' : ''));
      done = pattern.lastIndex;
      if (head === '$$') continue;
      const end = operator && operator !== '}' ? closingBrace(template, done) : done - 1;
      if (name === undefined || end < 0) {
        return builder.addNote(refusal(place, 'has a malformed ${…}, which Compose refuses', ESCAPE_HINT));
      }
      substitute(name, operator, template.slice(done, end), depth);
      done = end + 1;
    }
    builder.addText(template.slice(done));
  }

  expand(whole, 0);
  return builder.build();
}
