import { failDefinition } from '../errors/errors.js';

// Comments, strings and regular expressions are one token each, so that their content is ignored.
const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|(["'`])(?:\\[^]|(?!\1)[^\\])*\1|(?<=[(,=:!&|?] ?|return ?)\/(?:\\.|[^\\/\n])+\/|[\w$#\u00aa-\uffff]+|\S/g;

/** Whether the class's body has `name;` or `name = …`. False when its brackets cannot be followed. */
function declaresField(source: string, name: string): boolean {
  const tokens = (source.match(TOKEN) ?? []).filter((token) => !/^\/[/*]/.test(token));
  let depth = 0;
  let found = false;
  tokens.forEach((token, index) => {
    if (['{', '(', '['].includes(token)) depth++;
    if (['}', ')', ']'].includes(token)) depth--;
    const startsMember = /^[{};]$/.test(tokens[index - 1] ?? '');
    found ||= depth === 1 && token === name && startsMember && tokens[index + 1] !== '(';
  });
  return found && depth === 0 && tokens[0] === 'class';
}

/** Whether a compiler has turned the field into a call, as it does for older targets. */
function definesField(source: string, name: string): boolean {
  const calls = source.matchAll(
    /(?:define_?property|publicField)\w*\(this, ?["']([^"']+)["'](?:\)|, ?(?:void 0|undefined|\{\s*enumerable))/gi,
  );
  return [...calls].some(([, field]) => field === name);
}

/**
 * A field is defined on each instance, where it hides an accessor on the prototype. Nothing runs between that and the
 * first read, so the class's own text is the only place where it shows.
 */
export function refuseField(Class: object, property: string | symbol, variable: string): void {
  const source = Function.prototype.toString.call(Class);
  if (typeof property !== 'string' || !(declaresField(source, property) || definesField(source, property))) return;
  const advice = `Write \`declare ${property}\` in TypeScript, or take the field out`;
  failDefinition(`would be hidden by the class field ${property}. ${advice}`, variable);
}
