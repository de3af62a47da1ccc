import { entriesOf, itemsOf, optionIn } from '../interpreter/members.js';
import { ENVIRONMENT, type ChainStep } from '../interpreter/values.js';
import { type SchemaField, type Library, validatedIn, type Validators } from './library.js';

function fieldsOf({ args = [] }: ChainStep, { fieldsIn }: Validators): SchemaField[] {
  const [options] = args;
  return ['extends', 'server', 'client', 'shared'].flatMap((section) => {
    const value = optionIn(options, section);
    return fieldsIn(section === 'extends' ? () => itemsOf(value?.()) : value);
  });
}

export const t3: Library = {
  modules: /^@t3-oss\/env-/,
  declaredBy(call, validators) {
    if (call.name !== 'createEnv') return undefined;
    const given = optionIn(call.args[0], 'runtimeEnv') ?? optionIn(call.args[0], 'runtimeEnvStrict');
    // `runtimeEnv` may feed a field from a variable of another name, or from none.
    const mapped = new Set(entriesOf(given?.()).map(({ key }) => key));
    return fieldsOf(call, validators).flatMap(
      (field) => validatedIn(mapped.has(field.key) ? given!() : ENVIRONMENT, [field], validators) ?? [],
    );
  },
  listFields: (steps, validators) =>
    steps.filter(({ name }) => name === 'createEnv').flatMap((step) => fieldsOf(step, validators)),
};
