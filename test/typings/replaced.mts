// Compiled, never run: a program's own types and options win over built-in ones of the same name.
import { defineSchema, defineType, env } from 'envish';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function exactly<Wanted>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Wanted> extends true ? [] : [never]
) => void;

declare module 'envish' {
  interface Types {
    base64: Buffer;
    pem: { body: string };
    urlString: URL;
    code: string;
  }
  interface TypeOptions {
    base64: { encoding?: 'utf8' | 'hex'; min?: string };
    code: { pattern: string; trim?: 'left'; max?: number[]; ignoreCase?: 'yes' };
    bytes: { unit?: 'x' };
  }
}

defineType('base64', { parse: (text, { min }) => Buffer.from(text + min, 'base64') });
defineType('pem', { parse: (body) => ({ body }) });
defineType('connectionString', { parse: (text) => text.length });

exactly<Buffer>()(env.base64('A', { required: true, encoding: 'utf8', min: 'a' }));
exactly<readonly Buffer[] | undefined>()(env.array('A', { of: 'base64s' }));
exactly<URL | undefined>()(env.urlString('A'));

const config = defineSchema({
  A: 'pem',
  B: { as: 'code', pattern: 'a', trim: 'left', max: [1], ignoreCase: 'yes' },
}).load();
exactly<{ readonly A: { body: string }; readonly B: string }>()(config);
