// Each part of a spec is kept only if the real schema takes it, and still accepts what the files hold.
import { type InferredSpec, isPublicName } from '../extract/index.js';
import { defineSchema, DefinitionError } from '../index.js';
import { holdsCredentials, isSecretName, SECRET_SHAPE } from '../internal.js';
import { commentIn, type Evidence, isRequired, textsSet } from './evidence.js';
import { guessedTypes, textsSeen, typesInCode } from './guess-type.js';

export type GeneratedSpec = { readonly as: string } & Readonly<Record<string, unknown>>;

const NUMBERS = ['integer', 'float', 'port'];
const MIN_TELLING_LENGTH = 6;

function accepts(spec: GeneratedSpec, texts: readonly string[]): boolean {
  try {
    const schema = defineSchema({ A: { ...spec, required: false } as { as: 'string' } });
    return ['', ...texts].every((A) => schema.check({ from: { A }, remote: true, onWarning: () => undefined }).ok);
  } catch (error) {
    if (error instanceof DefinitionError) return false;
    throw error;
  }
}

/** A default as one would write it for the type: `3000` for a port, not `'3000'`. */
function asWritten(type: string, value: NonNullable<InferredSpec['default']>): unknown {
  const text = String(value);
  if (NUMBERS.includes(type) && /^-?\d+(?:\.\d+)?$/.test(text)) return Number(text);
  return type === 'boolean' && /^(?:true|false)$/.test(text) ? text === 'true' : text;
}

function chooseType(evidence: Evidence, isSecret: boolean): string {
  const known = typesInCode(evidence).find((as) => accepts({ as }, textsSet(evidence)));
  return known ?? guessedTypes(evidence, isSecret).find((as) => accepts({ as }, textsSeen(evidence))) ?? 'string';
}

function limitsOf({ type = 'string', choices, ignoresCase, min, max }: InferredSpec, as: string): object[] {
  const fromSet =
    as === 'boolean'
      ? []
      : [...new Set(choices)].filter((choice) => choice !== '').map((choice) => asWritten(as, choice));
  if (fromSet.length > 0) return [...(ignoresCase ? [] : [{ fromSet }]), { fromSet, ignoreCase: true }];
  if (type !== as && !(as === 'port' && NUMBERS.includes(type))) return [];
  // Empty text counts as unset already.
  return NUMBERS.includes(as) ? [{ min, max }] : as === 'string' ? [{ min: min === 1 ? undefined : min, max }] : [];
}

function defaultsOf({ default: always, devDefault }: InferredSpec, as: string): object[] {
  const value = always ?? devDefault;
  if (value === undefined || holdsCredentials(String(value)) || (String(value) === '' && as !== 'string')) return [];
  const written = asWritten(as, value);
  return [always === undefined ? { defaultIn: { development: written, test: written } } : { default: written }];
}

/** A comment can quote a value. */
function descriptionOf(evidence: Evidence, isSecret: boolean): string | undefined {
  const { name, inferred, local } = evidence;
  const own = local.get(name)?.text ?? '';
  const isPrivate = !evidence.examples.some((sample) => sample?.text === own) && own !== String(inferred.default);
  const hidden = [
    ...(isSecret ? (inferred.fallbacks ?? []) : []).filter(Boolean),
    ...(isSecret ? textsSeen(evidence) : isPrivate ? [own] : []).filter(({ length }) => length >= MIN_TELLING_LENGTH),
  ];
  const quotes = (text: string): boolean => hidden.some((value) => text.includes(value));
  return [inferred.description, commentIn(evidence), inferred.comment].find(
    (text) => text && text !== name && !holdsCredentials(text) && !quotes(text),
  );
}

export function specFor(evidence: Evidence): GeneratedSpec {
  const { name, inferred, hasFile } = evidence;
  const hasSecretDefault = inferred.fallbacks?.some((text) => SECRET_SHAPE.test(text)) === true;
  const isSecret = inferred.secret === true || hasSecretDefault || (isSecretName(name) && inferred.type !== 'boolean');
  const texts = textsSet(evidence);
  const extended = (spec: GeneratedSpec, choices: readonly object[]): GeneratedSpec =>
    choices.map((options) => ({ ...spec, ...options })).find((each) => accepts(each, texts)) ?? spec;

  const as = chooseType(evidence, isSecret);
  const listsSecrets = inferred.choices?.some((choice) => isSecret || holdsCredentials(String(choice)));
  const limited = extended({ as }, listsSecrets ? [] : limitsOf(inferred, as));
  const spec = extended(limited, isSecret ? [] : defaultsOf(inferred, as));
  return {
    ...spec,
    required: 'default' in spec || (inferred.default === undefined && isRequired(evidence)) ? undefined : false,
    // With `secret`, `check` would open the file that an example only names.
    secret: isSecret && !hasFile && !isPublicName(name) ? true : undefined,
    description: descriptionOf(evidence, isSecret),
  };
}
