// Compiled, never run: specs that are not written in place, and an app's generic functions around the API.
import { configAccessor, createEnv, defineSchema, dump, env, fromEnv, nenv, parse, register } from 'envish';
import type { Env, Filter, Helper, HelperOptions, Namespace, RegisterSpec, Schema, SchemaSpec, Spec } from 'envish';
import type { TypeName, Types } from 'envish';
import { z } from 'zod';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function exactly<Wanted>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Wanted> extends true ? [] : [never]
) => void;

declare const spec: Spec;
declare const specs: Record<string, Spec>;
declare const schemaSpecs: Record<string, SchemaSpec>;
declare const registerSpecs: Record<string, RegisterSpec>;
declare const filters: Record<string, Filter>;
declare const typeName: string;
declare const isProduction: boolean;

// Specs that have a declared type.
parse('1', spec);
register('A', spec);
register(specs);
register(registerSpecs, { within: {} });
register({ A: spec });
defineSchema(specs).load();
defineSchema(schemaSpecs).load();
defineSchema({ A: spec, B: 'port' }).load();
nenv('a', filters);
nenv('a', specs);
nenv.build(filters);
fromEnv('A', spec);
configAccessor(class {}, 'a', 'A', spec);
declare const options: HelperOptions<'integer'>;
exactly<number>()(env.integer('A', { ...options, required: true }));
env.integer('A', options);

// A name that is only known at run time.
parse('1', typeName as 'port');
defineSchema(Object.fromEntries(['A', 'B'].map((name) => [name, 'port' as const]))).load();
defineSchema(Object.fromEntries(['A', 'B'].map((name) => [name, { required: false }]))).load();
defineSchema(JSON.parse('{}')).load();
register(JSON.parse('{}'));
parse('1', JSON.parse('{}'));

// Specs in variables, with and without `as const`.
const widened = { HOST: 'host', NOTE: { required: false, description: 'A note' } };
exactly<string>()(defineSchema(widened).load().HOST);
register(widened);
const port = { as: 'port', default: 80 } as const;
const checked = { A: port, B: 'url' } as const satisfies Record<string, SchemaSpec>;
exactly<{ readonly A: number; readonly B: URL }>()(defineSchema(checked).load());
exactly<number>()(defineSchema({ ...checked, C: { ...port, secret: true } }).load().C);
exactly<number>()(register({ A: port }).A);
exactly<number>()(register('A', port));
exactly<number>()(parse('1', { ...port, min: 1 }));
const shared = { default: 3, description: 'Shared' };
exactly<number>()(env.integer('A', shared));

// Specs and options that depend on a condition.
exactly<number>()(defineSchema({ A: isProduction ? 'port' : port }).load().A);
exactly<string | undefined>()(defineSchema({ A: isProduction ? { secret: true } : { required: false } }).load().A);
exactly<number | URL>()(defineSchema({ A: { as: isProduction ? 'port' : 'url' } }).load().A);
defineSchema({ A: { as: 'port', default: isProduction ? undefined : 80, required: isProduction } });
defineSchema({ A: { as: 'port', ...(isProduction ? {} : { default: 80 }) }, ...(isProduction ? { B: 'url' } : {}) });
defineSchema({ A: 'port', ...(isProduction && { B: { as: 'url' } }) }).load();
env.integer('A', isProduction ? { required: true } : { default: 1 });
env.integer('A', isProduction ? undefined : { default: 1 });
parse('1', isProduction ? 'port' : { as: 'integer', min: 1 });
register('A', isProduction ? { as: 'port' } : undefined);

// Functions that make specs.
const optional = <const S extends Spec>(given: S) => ({ ...given, required: false as const });
exactly<number | undefined>()(defineSchema({ A: optional({ as: 'port' }) }).load().A);
const choice = <const Members extends readonly string[]>(fromSet: Members) => ({ fromSet });
exactly<'a' | 'b'>()(defineSchema({ A: choice(['a', 'b']) }).load().A);

// Generic functions around the API.
export function withDefault(name: string, fallback: number): number {
  return env.integer(name, { default: fallback });
}
export function oneOf<Member extends string>(name: string, members: readonly Member[]) {
  return env.string(name, { fromSet: members, required: true });
}
export function oneOfOr<Member extends string>(name: string, members: readonly Member[], fallback: Member) {
  return env.string(name, { fromSet: members, default: fallback });
}
export function validated<Validator extends z.ZodType>(text: string, validator: Validator) {
  return [parse(text, { as: validator }), defineSchema({ A: { as: validator } })];
}
export function section<Level extends string>(levels: readonly Level[], fallback: number) {
  return defineSchema({ LEVEL: { fromSet: levels }, PORT: { as: 'port', default: fallback } });
}
export function named<Name extends string>(name: Name) {
  return [defineSchema({ [name]: 'port' }), register({ [name]: { as: 'port' } }), register(name, 'port')];
}
export function ofType(as: 'integer' | 'float', name: string) {
  return [parse(name, as), parse(name, { as }), register(name, { as }), defineSchema({ A: { as }, B: as })];
}
export function loadAll(schemas: Schema[]) {
  return schemas.map((schema) => schema.load());
}
export function extended<Base extends Schema>(base: Base) {
  return defineSchema({ A: 'port' }, { extends: [base] });
}
export function read(helper: Helper<'integer'>, source: Env = createEnv({})) {
  return [helper('A', { default: 1 }), source.parse('A', 'port')];
}
export type ValueNamed<Name extends TypeName> = Types[Name];
export const texts = ['1'].map((text) => parse(text, 'integer'));

// No spec at all.
exactly<string>()(parse('a'));
exactly<string>()(parse('a', {}, (text) => text.length));
exactly<string>()(dump('a'));
exactly<string>()(register('A'));
export class Client {
  @fromEnv('A') accessor name!: string;
}

// Explicit type arguments.
exactly<number>()(parse<'integer'>('1', 'integer'));
exactly<number>()(register<{ as: 'integer' }>('A', { as: 'integer' }));
exactly<{ readonly A: number }>()(register<{ A: 'integer' }>({ A: 'integer' }));
exactly<number>()(env.integer<{ default: 1 }>('A', { default: 1 }));
exactly<string>()(dump<'port'>(1, 'port'));
exactly<{ readonly A: number }>()(defineSchema<{ A: 'port' }>({ A: 'port' }).load());

// Options whose values have a wider type than the spec's.
defineSchema({
  A: { as: 'array', default: ['a', 'b'], delimiter: ' ' },
  B: { as: 'array', of: 'port', default: [80], fromSet: [80, 443] },
  C: { as: 'array', of: 'duration', unit: 's', default: '1,2' },
  D: { as: 'set', of: 'url', protocols: ['https'], default: new Set<URL>() },
  E: { as: 'hash', of: 'integer', default: { a: 1 } },
  F: { as: 'json', default: { a: [1] } },
  G: { as: 'array', default: [] },
  H: { as: z.string(), default: 'a', secret: true },
  I: { as: 'url', default: new URL('https://a.test'), validatedBy: (url: URL) => url.host },
  J: { as: 'port', default: undefined, pattern: undefined },
  K: {},
});

// A stand-in for a namespace.
export const editorOf = (git = nenv('git')) => git.editor;
editorOf({ editor: 'vi' });
export const namespace: Namespace = nenv();
exactly<string | undefined>()(nenv().debug);
nenv().debug = true;
nenv().editor = 'vi';
delete nenv().debug;

export const forwardParse = (...given: Parameters<typeof parse>) => parse(...given);
export const forwardAnyRegister = (...given: Parameters<typeof register>) => register(...given);
forwardParse('1', { as: 'integer' });
