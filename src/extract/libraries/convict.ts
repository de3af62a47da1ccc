import { choosingFrom, defaultingTo, type Facts, mergeFacts, textIn } from '../facts/facts.js';
import { entriesOf, optionIn } from '../trace/members.js';
import { type Entry, literalIn, type Operand, ofKind } from '../trace/values.js';
import { type Declared, declaredAt, factsOfSteps, type Library, typeRules } from './library.js';

const MAX_NESTING = 10;

function factsOfFormat(format: Operand | undefined, fallback: Facts['default']): Facts {
  if (format?.()[0]?.kind === 'list') return choosingFrom([format]);
  const name = format ? (textIn(format) ?? ofKind('foreign', format())[0]?.steps[0]?.name ?? '') : typeof fallback;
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
  return factsOfSteps([{ name }], typeRules(types));
}

export function factsOfSetting(setting: Operand): Facts {
  const option = (key: string): Operand | undefined => optionIn(setting, key);
  const fallback = defaultingTo(option('default') ?? option('defaultValue'));
  const description = textIn(option('doc') ?? option('description') ?? option('help'));
  const secret = literalIn(option('sensitive')) === true;
  return mergeFacts(fallback, factsOfFormat(option('format'), fallback.default), { description, secret });
}

function declaredIn(setting: Entry, depth = 0): Declared[] {
  const name = textIn(optionIn(setting.value, 'env'));
  if (name !== undefined) return [declaredAt(setting, factsOfSetting(setting.value), name)];
  return depth < MAX_NESTING ? entriesOf(setting.value()).flatMap((inner) => declaredIn(inner, depth + 1)) : [];
}

export const convict: Library = {
  modules: /^convict$/,
  declaredBy({ steps, name, args: [schema] }) {
    const settings = steps.length === 1 && name === '' ? entriesOf(schema?.()) : [];
    return settings.length > 0 ? settings.flatMap((setting) => declaredIn(setting)) : undefined;
  },
};
