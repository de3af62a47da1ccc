import { type FoundVariable, namesInExamples, readSamples, type Sample, type Samples } from '../extract/index.js';
import { isFile } from '../project/index.js';
import { printWarning } from '../cli/output.js';
import type { Evidence } from './evidence.js';
import { specFor, type StarterSpec } from './spec.js';

const MANY_BLANKS = 12;

/** A spec for each variable that the code, an example file or .env names. */
export function specsFor(
  inCode: readonly FoundVariable[],
  examples: ReadonlyMap<string, Samples>,
): Map<string, StarterSpec> {
  // A folder called .env is a Python environment.
  const local = isFile('.env') ? readSamples('.env', printWarning) : new Map<string, Sample>();
  const files = [...examples.values()];
  const factsByName = new Map(inCode.map(({ name, facts }) => [name, facts]));
  const names = [...new Set([...factsByName.keys(), ...namesInExamples(examples), ...local.keys()])].sort();
  const isSet = (name: string): boolean =>
    [...files, local].some((file) => file.get(name)?.text && !file.get(name)?.isCommentedOut);
  const isBlank = ({ text, isCommentedOut }: Sample): boolean => text === '' && !isCommentedOut;
  const hasManyBlanks = files.some((file) => [...file.values()].filter(isBlank).length > MANY_BLANKS);
  const evidenceOf = (name: string): Evidence => ({
    name,
    facts: factsByName.get(name) ?? {},
    isInCode: factsByName.has(name),
    examples: files.map((file) => file.get(name)),
    local,
    hasManyBlanks,
    hasFile: isSet(`${name}_FILE`),
  });
  const specs = new Map(names.map((name) => [name, specFor(evidenceOf(name))]));
  const transformed = names.filter((name) => factsByName.get(name)?.isTransformed);
  if (transformed.length > 0) {
    printWarning({
      message: `The code converts these by functions of its own, which their specs lack: ${transformed.join(', ')}.`,
    });
  }
  return specs;
}
