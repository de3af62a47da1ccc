// Declarations that are known by their shape, whichever library or loader takes them.
import { basename } from 'node:path';
import type * as ESTree from 'estree';
import { type Node, staticText } from '../../source-analysis/index.js';
import { factsOfSetting } from '../libraries/convict.js';
import { factsOfValidator, fieldsOf } from '../libraries/index.js';
import { type Declared, declaredAt, type Field } from '../libraries/library.js';
import { lastNameOf } from '../syntax/tree.js';
import { entriesOf, optionIn } from './members.js';
import type { Search } from './search.js';
import { isVariableLike } from './sieve.js';
import { type Expression, type Frame, ofKind, operandOf, type Value, valuesOf } from './values.js';

const MAX_NESTING = 3;
const MAX_CHAIN = 20;
const SAYS_ENV = /(?:^|[^a-zA-Z])env(?!elope)|Env(?!elope)|ENV/;
const MAIN_SCHEMA = /^(?=.)(?:server|client|public|private|shared)?(?:config)?(?:schema)?$/i;
const SETTING_KEYS = /^(?:default(?:Value)?|doc|format|schema)$/;
const OPTION_KEYS = /^(?:help|desc(?:ription)?|required|parser?|flags?)$/;

/** The fields as variables, if all are named like variables. ArkType marks an optional one with `?`. */
function declaredIn(fields: readonly Field[]): Declared[] {
  const nameOf = ({ key }: Field): string => key.replace(/\?$/, '');
  if (!fields.every((field) => isVariableLike(nameOf(field)))) return [];
  return fields.map((field) => {
    const isOptional = field.isOptional === true || field.key.endsWith('?');
    return declaredAt(
      field,
      { ...factsOfValidator(field.value), ...(isOptional && { need: 'optional' }) },
      nameOf(field),
    );
  });
}

/** The variables of a schema that stands in a call beside the environment, as in `check(object({ … }), process.env)`. */
export function shapesAmong(values: readonly Value[], depth = 0): Declared[] {
  if (depth > MAX_NESTING) return [];
  return values.flatMap((value) => {
    const declared = declaredIn(fieldsOf([value]));
    if (declared.length > 0) return declared;
    const parts =
      value.kind === 'foreign'
        ? value.steps.flatMap(({ args = [] }) => args)
        : ['schema', 'properties'].flatMap((key) => optionIn(() => [value], key) ?? []);
    return parts.flatMap((part) => shapesAmong(part(), depth + 1));
  });
}

function nameGivenTo(node: Node): string {
  for (let [at, hops] = [node, 0]; at.parent && hops < MAX_CHAIN; at = at.parent, hops++)
    if (at.type === 'VariableDeclarator') return lastNameOf(at.id);
  return '';
}

/** `const envSchema = z.object({ … })` is the environment's, also where its use could not be traced. */
export function visitSchema({ node, frame }: Expression, { findings }: Search): void {
  const name = frame.call ? '' : nameGivenTo(node);
  if (!SAYS_ENV.test(name) && !(MAIN_SCHEMA.test(name) && SAYS_ENV.test(basename(frame.file)))) return;
  findings.addLikely(declaredIn(fieldsOf(ofKind('foreign', valuesOf(node, frame)))));
}

/** `{ env: 'PORT', default: 80 }`, as many loaders and command-line parsers take it. */
export function visitSetting(node: Node & ESTree.Property, frame: Frame, { findings, hints }: Search): void {
  if (node.parent.type !== 'ObjectExpression') return;
  const setting = operandOf(node.parent, frame);
  const has = (pattern: RegExp): boolean => entriesOf(setting()).some(({ key }) => pattern.test(key));
  for (const name of (node.value.type === 'ArrayExpression' ? node.value.elements : [node.value]).map(staticText)) {
    if (!isVariableLike(name)) continue;
    if (!has(SETTING_KEYS) && !(name.includes('_') && has(OPTION_KEYS)) && !hints.listed.has(name)) continue;
    const facts = {
      ...factsOfSetting(setting),
      ...factsOfValidator(optionIn(setting, 'schema')),
      need: 'optional' as const,
    };
    findings.addLikely([{ name, at: { node, frame }, facts }]);
  }
}
