// Declarations that are known by their shape, whichever library or loader takes them.
import { basename } from 'node:path';
import type * as ESTree from 'estree';
import { type Node, staticText } from '../../source-analysis/index.js';
import { inferFromSetting } from '../libraries/convict.js';
import { inferFromValidator, fieldsOf } from '../libraries/index.js';
import { type DeclaredVariable, declaredAt, type SchemaField } from '../libraries/library.js';
import { lastNameOf } from '../syntax/nodes.js';
import { entriesOf, optionIn } from '../interpreter/members.js';
import type { Search } from './search.js';
import { isVariableLike } from './node-prefilter.js';
import {
  type NodeInFrame,
  type Frame,
  ofKind,
  lazyValuesOf,
  type StaticValue,
  valuesOf,
} from '../interpreter/values.js';

const MAX_NESTING = 3;
const MAX_CHAIN = 20;
const SAYS_ENV = /(?:^|[^a-zA-Z])env(?!elope)|Env(?!elope)|ENV/;
const MAIN_SCHEMA = /^(?=.)(?:server|client|public|private|shared)?(?:config)?(?:schema)?$/i;
const SETTING_KEYS = /^(?:default(?:Value)?|doc|format|schema)$/;
const OPTION_KEYS = /^(?:help|desc(?:ription)?|required|parser?|flags?)$/;

/** The fields as variables, if all are named like variables. ArkType marks an optional one with `?`. */
function declaredIn(fields: readonly SchemaField[]): DeclaredVariable[] {
  const nameOf = ({ key }: SchemaField): string => key.replace(/\?$/, '');
  if (!fields.every((field) => isVariableLike(nameOf(field)))) return [];
  return fields.map((field) => {
    const isOptional = field.isOptional === true || field.key.endsWith('?');
    return declaredAt(
      field,
      { ...inferFromValidator(field.value), ...(isOptional && { requirement: 'optional' }) },
      nameOf(field),
    );
  });
}

/** The variables of a schema that stands in a call beside the environment, as in `check(object({ … }), process.env)`. */
export function variablesInSchemas(values: readonly StaticValue[], depth = 0): DeclaredVariable[] {
  if (depth > MAX_NESTING) return [];
  return values.flatMap((value) => {
    const declared = declaredIn(fieldsOf([value]));
    if (declared.length > 0) return declared;
    const parts =
      value.kind === 'library'
        ? value.steps.flatMap(({ args = [] }) => args)
        : ['schema', 'properties'].flatMap((key) => optionIn(() => [value], key) ?? []);
    return parts.flatMap((part) => variablesInSchemas(part(), depth + 1));
  });
}

function nameGivenTo(node: Node): string {
  for (let [at, hops] = [node, 0]; at.parent && hops < MAX_CHAIN; at = at.parent, hops++)
    if (at.type === 'VariableDeclarator') return lastNameOf(at.id);
  return '';
}

/** Takes `const envSchema = z.object({ … })` for a declaration by its name, even if its use is not traced. */
export function guessFromSchemaName({ node, frame }: NodeInFrame, { findings }: Search): void {
  const name = frame.call ? '' : nameGivenTo(node);
  if (!SAYS_ENV.test(name) && !(MAIN_SCHEMA.test(name) && SAYS_ENV.test(basename(frame.file)))) return;
  findings.addGuesses(declaredIn(fieldsOf(ofKind('library', valuesOf(node, frame)))));
}

/** `{ env: 'PORT', default: 80 }`, as many loaders and command-line parsers take it. */
export function guessFromSettingObject(
  node: Node & ESTree.Property,
  frame: Frame,
  { findings, knownNames }: Search,
): void {
  if (node.parent.type !== 'ObjectExpression') return;
  const setting = lazyValuesOf(node.parent, frame);
  const has = (pattern: RegExp): boolean => entriesOf(setting()).some(({ key }) => pattern.test(key));
  for (const name of (node.value.type === 'ArrayExpression' ? node.value.elements : [node.value]).map(staticText)) {
    if (!isVariableLike(name)) continue;
    if (!has(SETTING_KEYS) && !(name.includes('_') && has(OPTION_KEYS)) && !knownNames.inEnvFiles.has(name)) continue;
    const inferred = {
      ...inferFromSetting(setting),
      ...inferFromValidator(optionIn(setting, 'schema')),
      requirement: 'optional' as const,
    };
    findings.addGuesses([{ name, at: { node, frame }, inferred }]);
  }
}
