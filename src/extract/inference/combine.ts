import type { Finding } from '../search/findings.js';
import { type InferredSpec, mergeSpecs } from './inferred-spec.js';

/** The one value that all who give one agree on. */
function agreed<Key extends keyof InferredSpec>(all: readonly InferredSpec[], key: Key): InferredSpec[Key] {
  const values = all.map((inferred) => inferred[key]).filter((value) => value !== undefined);
  return new Set(values.map((value) => String(value))).size === 1 ? values[0] : undefined;
}

function firstRequirement(
  all: readonly InferredSpec[],
  order: readonly InferredSpec['requirement'][],
): InferredSpec['requirement'] {
  return order.find((requirement) => all.some((inferred) => inferred.requirement === requirement));
}

/** What all the places that name a variable say together. A declaration outweighs a read. */
export function combineFindings(findings: readonly Finding[]): InferredSpec {
  const inferSpec = (isDeclaration: boolean): InferredSpec[] =>
    findings.filter((finding) => finding.isDeclaration === isDeclaration).map(({ inferred }) => inferred);
  const [declared, read] = [inferSpec(true), inferSpec(false)];
  const all = [...declared, ...read];
  const typed = all.find(({ type }) => type && type !== 'string') ?? all.find(({ type }) => type);
  const requirement =
    firstRequirement(declared, ['optional', 'required']) ??
    firstRequirement(read, ['required', 'optional', 'required-when-used', 'assumed']);
  // `A ?? ''` only quiets the compiler.
  const withDefault = [declared, read.filter((inferred) => inferred.default !== '')].find((some) =>
    some.some((inferred) => inferred.default !== undefined),
  );
  const isTransformed = declared.some((inferred) => inferred.isTransformed);
  return mergeSpecs({
    type: declared.some(({ choices }) => choices) ? declared.find(({ type }) => type)?.type : typed?.type,
    keepsText:
      all.some(({ keepsText }) => keepsText) || (!isTransformed && declared.some(({ type }) => type === 'string')),
    isTransformed,
    requirement,
    default: requirement === 'required' ? undefined : agreed(withDefault ?? [], 'default'),
    devDefault: agreed(declared, 'devDefault'),
    fallbacks: all.flatMap((inferred) => [inferred.default ?? [], inferred.devDefault ?? []].flat().map(String)),
    choices: agreed(declared, 'choices'),
    ignoresCase: declared.some(({ ignoresCase }) => ignoresCase),
    // A limit counts a text's length or a number's value, so it holds only for the type that it was given with.
    ...(typed && declared.includes(typed) && { min: agreed(declared, 'min'), max: agreed(declared, 'max') }),
    description: all.find(({ description }) => description)?.description,
    comment: all.find(({ comment }) => comment)?.comment,
    secret: all.some(({ secret }) => secret),
  });
}
