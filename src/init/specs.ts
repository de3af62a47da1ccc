import {
  type FoundVariable,
  namesInExamples,
  readEnvEntries,
  type ExampleEntry,
  type ExampleEntries,
} from '../extract/index.js';
import { isFile } from '../project/index.js';

import type { Evidence } from './evidence.js';
import { specFor, type GeneratedSpec } from './spec.js';

const MANY_BLANKS = 12;

/** A spec for each variable that the code, an example file or .env names. */
export function specsFor(
  inCode: readonly FoundVariable[],
  examples: ReadonlyMap<string, ExampleEntries>,
  onWarning: (warning: { message: string }) => void,
): Map<string, GeneratedSpec> {
  // A folder called .env is a Python environment.
  const local = isFile('.env') ? readEnvEntries('.env', onWarning) : new Map<string, ExampleEntry>();
  const files = [...examples.values()];
  const factsByName = new Map(inCode.map(({ name, inferred }) => [name, inferred]));
  const names = [...new Set([...factsByName.keys(), ...namesInExamples(examples), ...local.keys()])].sort();
  const isSet = (name: string): boolean =>
    [...files, local].some((file) => file.get(name)?.text && !file.get(name)?.isCommentedOut);
  const isBlank = ({ text, isCommentedOut }: ExampleEntry): boolean => text === '' && !isCommentedOut;
  const hasManyBlanks = files.some((file) => [...file.values()].filter(isBlank).length > MANY_BLANKS);
  const evidenceOf = (name: string): Evidence => ({
    name,
    inferred: factsByName.get(name) ?? {},
    isInCode: factsByName.has(name),
    examples: files.map((file) => file.get(name)),
    local,
    hasManyBlanks,
    hasFile: isSet(`${name}_FILE`),
  });
  const specs = new Map(names.map((name) => [name, specFor(evidenceOf(name))]));
  const transformed = names.filter((name) => factsByName.get(name)?.isTransformed);
  if (transformed.length > 0) {
    onWarning({
      message: `The code converts these by functions of its own, which their specs lack: ${transformed.join(', ')}.`,
    });
  }
  return specs;
}
