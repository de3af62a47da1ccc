import { readFileSync } from 'node:fs';
import { projectWith } from '../support/packed.mjs';
import { typeCheck } from '../support/typescript.mjs';

const fixture = (name) => readFileSync(new URL(name, import.meta.url));

describe('the typings of the packed package', () => {
  let folder;
  before(
    () =>
      (folder = projectWith({ 'api.mts': fixture('api.mts'), 'install.cts': fixture('install.cts') }, [
        '@types/node',
        'zod',
        'valibot',
      ])),
  );

  it('give the exact types', () => typeCheck(folder, ['api.mts']));

  it('give them under the strictest options', () => {
    typeCheck(folder, ['api.mts'], {
      exactOptionalPropertyTypes: true,
      noUncheckedIndexedAccess: true,
      declaration: true,
    });
  });

  it('compile without skipLibCheck', () => typeCheck(folder, ['install.cts'], { skipLibCheck: false }));
});
