import type { Finding } from '../trace/findings.js';
import { type Facts, mergeFacts } from './facts.js';

/** The one value that all who give one agree on. */
function agreed<Key extends keyof Facts>(all: readonly Facts[], key: Key): Facts[Key] {
  const values = all.map((facts) => facts[key]).filter((value) => value !== undefined);
  return new Set(values.map((value) => String(value))).size === 1 ? values[0] : undefined;
}

function needOf(all: readonly Facts[], order: readonly Facts['need'][]): Facts['need'] {
  return order.find((need) => all.some((facts) => facts.need === need));
}

/** What all the places that name a variable say together. A declaration outweighs a read. */
export function summarize(findings: readonly Finding[]): Facts {
  const factsOf = (isDeclaration: boolean): Facts[] =>
    findings.filter((finding) => finding.isDeclaration === isDeclaration).map(({ facts }) => facts);
  const [declared, read] = [factsOf(true), factsOf(false)];
  const all = [...declared, ...read];
  const typed = all.find(({ type }) => type && type !== 'string') ?? all.find(({ type }) => type);
  const need =
    needOf(declared, ['optional', 'required']) ?? needOf(read, ['required', 'optional', 'demanded', 'assumed']);
  // `A ?? ''` only quiets the compiler.
  const withDefault = [declared, read.filter((facts) => facts.default !== '')].find((some) =>
    some.some((facts) => facts.default !== undefined),
  );
  const isTransformed = declared.some((facts) => facts.isTransformed);
  return mergeFacts({
    type: declared.some(({ choices }) => choices) ? declared.find(({ type }) => type)?.type : typed?.type,
    isText: all.some(({ isText }) => isText) || (!isTransformed && declared.some(({ type }) => type === 'string')),
    isTransformed,
    need,
    default: need === 'required' ? undefined : agreed(withDefault ?? [], 'default'),
    devDefault: agreed(declared, 'devDefault'),
    fallbacks: all.flatMap((facts) => [facts.default ?? [], facts.devDefault ?? []].flat().map(String)),
    choices: agreed(declared, 'choices'),
    ignoresCase: declared.some(({ ignoresCase }) => ignoresCase),
    // A limit counts a text's length or a number's value, so it holds only for the type that it was given with.
    ...(typed && declared.includes(typed) && { min: agreed(declared, 'min'), max: agreed(declared, 'max') }),
    description: all.find(({ description }) => description)?.description,
    comment: all.find(({ comment }) => comment)?.comment,
    secret: all.some(({ secret }) => secret),
  });
}
