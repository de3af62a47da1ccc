import { withChoicesOf, withDefaultOf, type InferredSpec, mergeSpecs, textIn } from '../inference/inferred-spec.js';
import { entriesOf, optionIn } from '../interpreter/members.js';
import { type ObjectEntry, literalIn, type LazyValues, ofKind } from '../interpreter/values.js';
import { type DeclaredVariable, declaredAt, inferFromChain, type Library, typeRules } from './library.js';

const MAX_NESTING = 10;

function inferFromFormat(format: LazyValues | undefined, fallback: InferredSpec['default']): InferredSpec {
  if (format?.()[0]?.kind === 'list') return withChoicesOf([format]);
  const name = format ? (textIn(format) ?? ofKind('library', format())[0]?.steps[0]?.name ?? '') : typeof fallback;
  const types = {
    string: 'String string',
    float: 'Number number',
    integer: 'int nat',
    boolean: 'Boolean boolean',
    array: 'Array',
    json: 'Object',
    port: 'port',
    urlString: 'url',
    email: 'email',
  };
  return inferFromChain([{ name }], typeRules(types));
}

export function inferFromSetting(setting: LazyValues): InferredSpec {
  const option = (key: string): LazyValues | undefined => optionIn(setting, key);
  const fallback = withDefaultOf(option('default') ?? option('defaultValue'));
  const description = textIn(option('doc') ?? option('description') ?? option('help'));
  const secret = literalIn(option('sensitive')) === true;
  return mergeSpecs(fallback, inferFromFormat(option('format'), fallback.default), { description, secret });
}

function declaredIn(setting: ObjectEntry, depth = 0): DeclaredVariable[] {
  const name = textIn(optionIn(setting.value, 'env'));
  if (name !== undefined) return [declaredAt(setting, inferFromSetting(setting.value), name)];
  return depth < MAX_NESTING ? entriesOf(setting.value()).flatMap((inner) => declaredIn(inner, depth + 1)) : [];
}

export const convict: Library = {
  modules: /^convict$/,
  declaredBy({ steps, name, args: [schema] }) {
    const settings = steps.length === 1 && name === '' ? entriesOf(schema?.()) : [];
    return settings.length > 0 ? settings.flatMap((setting) => declaredIn(setting)) : undefined;
  },
};
