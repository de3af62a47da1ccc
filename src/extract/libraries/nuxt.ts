import { toVariableName } from '../../internal.js';
import { defaultingTo } from '../facts/facts.js';
import { entriesOf, optionIn } from '../trace/members.js';
import type { Entry } from '../trace/values.js';
import { codeOf } from '../syntax/uses.js';
import { type Declared, declaredAt, type Library } from './library.js';

const MAX_NESTING = 10;
const TYPES: Partial<Record<string, string>> = { boolean: 'boolean', number: 'float' };

/** Nuxt fills `runtimeConfig.public.apiBase` from NUXT_PUBLIC_API_BASE. */
function declaredIn(setting: Entry, prefix: string, depth = 0): Declared[] {
  const name = `${prefix}_${toVariableName(setting.key)}`;
  if (setting.value().some(({ kind }) => kind === 'table'))
    return depth < MAX_NESTING ? entriesOf(setting.value()).flatMap((inner) => declaredIn(inner, name, depth + 1)) : [];
  // A setting that the app fills from a variable of its own is known by that one.
  if (codeOf(setting.at.node, setting.at.frame.source).includes('.env.')) return [];
  const facts = defaultingTo(setting.value);
  return [declaredAt(setting, { ...facts, type: TYPES[typeof facts.default] }, name)];
}

export const nuxt: Library = {
  // It is a global too.
  modules: /^(?:nuxt(?:\/config)?)?$/,
  declaredBy({ name, args: [config] }) {
    if (name !== 'defineNuxtConfig') return undefined;
    return entriesOf(optionIn(config, 'runtimeConfig')?.()).flatMap((setting) => declaredIn(setting, 'NUXT'));
  },
};
