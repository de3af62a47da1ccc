// The first release had other rules for what is secret, so its .env.example hides other defaults. This module
// describes a variable by those rules, so that `example --check` still accepts such a file.
import { defineSchema, DefinitionError, type Schema, type VariableInfo } from '../index.js';
import { isPlainObject, toVariableName } from '../internal.js';

const WAS_SECRET_NAME = /TOKEN|SECRET|PASS|CREDENTIAL|PRIVATE|_KEYS?_|APIKEY|._PWD_/;
const WAS_SECRET_TEXT = [
  /(?:pass|pwd|secret|token|key|credential|signature|\bsig)\w{0,20}\\?["']?\s{0,3}[=:]/i,
  /^(?!mailto:)\s*[^\s:@/]+:(?!\/\/)[^\s@]+@/,
  /^(?:(?!\/\/)[^])*\/\/[^]*@/,
  /^\s*["']?[\w+.-]+:\/\/[^\s:/?[]*:(?!\d*(?:[/?#,;"'\s]|$))/,
];

/** Describes the variable as secret exactly if the first release took its name for a secret's. */
function withFirstReleaseSecrecy(info: VariableInfo, given: unknown): VariableInfo {
  // A variable of a section or a base has no spec here. The first release had neither.
  if (!isPlainObject(given)) return info;
  const names = [info.variable, info.property].map((name) => `_${toVariableName(name)}_`);
  const { as = info.type.split(' ')[0], secret = names.some((name) => WAS_SECRET_NAME.test(name)) } = given;
  try {
    const [earlier] = defineSchema({ [info.variable]: { ...given, as, secret } } as never).variables;
    return { ...info, default: earlier!.default, expected: earlier!.expected };
  } catch (error) {
    // Its type may be one that the project defined in another copy of envish.
    if (error instanceof DefinitionError) return info;
    throw error;
  }
}

export function asInFirstRelease(info: VariableInfo, { specs }: Schema): VariableInfo {
  const earlier = withFirstReleaseSecrecy(info, specs[info.property]);
  return WAS_SECRET_TEXT.some((pattern) => pattern.test(earlier.default ?? ''))
    ? { ...earlier, default: undefined }
    : earlier;
}
