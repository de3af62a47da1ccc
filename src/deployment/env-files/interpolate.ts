import { type FilePlace, MAX_NESTING } from '../../internal.js';
import { type EnvValue, EnvValueBuilder, type Lookup } from '../env-value.js';
import { type Finding, refusal, warning } from '../findings.js';

const REFERENCE = /\$(?:\$|([A-Za-z_]\w*)|\{(?:([A-Za-z_]\w*)(\}|:?[-+?]))?)/g;
const ESCAPE_HINT = 'Write $$ for a dollar sign';

/** Counts braces as Compose does: it skips the character after a `{`, and takes the line's last `}` if none balances. */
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

function unsetWarning(name: string, braced: boolean, whole: string, place: FilePlace): Finding {
  const problem = `uses ${braced ? `\${${name}}` : `$${name}`}, which is not set and becomes empty`;
  const revealing = { problem, hint: [`Set ${name} in the shell or in .env`, !braced && ESCAPE_HINT] };
  // Text after a bare $ may be the rest of a password, unless it is the whole value and looks like a variable's name.
  const isName = braced || (whole === `$${name}` && /^[A-Z][A-Z\d]*_[A-Z\d_]*$/.test(name));
  const discreet = 'has a $ before a name that is not set, and Compose drops both';
  return { ...warning(place, discreet, ['Set that variable', ESCAPE_HINT]), ...(isName ? revealing : { revealing }) };
}

/** Compose's interpolation. An error is a finding on the value, so that one run finds them all. */
export function interpolate(whole: string, lookUp: Lookup, place: FilePlace): EnvValue {
  if (!whole.includes('$')) return { text: whole, place };
  const builder = new EnvValueBuilder(place);

  function substitute(name: string, operator: string | undefined, operand: string, depth: number): void {
    const value = lookUp(name);
    const unset = value?.text === undefined && value?.unknown === undefined;
    const absent = unset || (operator?.startsWith(':') === true && value.text === '');
    const sign = operator?.at(-1);
    if (sign !== '+') builder.addVariable(name, value);
    if (sign === (absent ? '-' : '+')) expand(operand, depth + 1);
    else if (absent && sign === '?') {
      const problem = `needs \${${name}}, which is ${unset ? 'not set' : 'empty'}, so Compose refuses to start`;
      builder.addFinding({ ...refusal(place, problem, operand || undefined), code: 'missing' });
    } else if (unset && sign !== '+') builder.addFinding(unsetWarning(name, operator === '}', whole, place));
  }

  function expand(template: string, depth: number): void {
    if (depth > MAX_NESTING) return builder.addFinding(refusal(place, `nests \${…} deeper than ${MAX_NESTING} levels`));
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
        return builder.addFinding(refusal(place, 'has a malformed ${…}, which Compose refuses', ESCAPE_HINT));
      }
      substitute(name, operator, template.slice(done, end), depth);
      done = end + 1;
    }
    builder.addText(template.slice(done));
  }

  expand(whole, 0);
  return builder.build();
}
