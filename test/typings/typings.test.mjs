import { expect } from 'chai';
import { writeFiles } from '../support/files.mjs';
import { projectWith } from '../support/packed.mjs';
import { typeCheck, typeTests } from '../support/typescript.mjs';

const STRICTEST = { exactOptionalPropertyTypes: true, noUncheckedIndexedAccess: true, declaration: true };

describe('the typings of the packed package', () => {
  const files = typeTests();
  let folder;
  before(() => (folder = projectWith(files, ['@types/node', 'zod', 'valibot'])));

  // A file with declaration merges needs a program of its own, since they would change another's types.
  const modules = Object.keys(files).filter((name) => name.endsWith('.mts'));
  const merging = modules.filter((name) => /declare (?:module|global)/.test(files[name]));
  for (const names of [...merging.map((name) => [name]), modules.filter((name) => !merging.includes(name))]) {
    it(`give the exact types of ${names.join(', ')}`, () => typeCheck(folder, names));

    it(`give those of ${names.join(', ')} under the strictest options`, () => typeCheck(folder, names, STRICTEST));
  }

  it('compile without strict, where undefined belongs to every type', () =>
    typeCheck(folder, ['schema.mts', 'values.mts', 'wrappers.mts'], { strict: false }));

  it('compile without skipLibCheck', () => typeCheck(folder, ['install.cts'], { skipLibCheck: false }));

  for (const lib of [['es2022'], ['es2022', 'dom']]) {
    it(`compile with no @types/node, on the libraries ${lib}`, () => {
      const cwd = projectWith({ 'anywhere.mts': files['anywhere.mts'] });
      const read = typeCheck(cwd, ['anywhere.mts'], { lib, types: [], skipLibCheck: false, skipDefaultLibCheck: true });
      // The declarations of a dependency, such as dotenv, would bring @types/node in from the checkout.
      const packages = read.flatMap((path) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []);
      expect([...new Set(packages)]).to.have.members(['typescript', 'envish']);
    });
  }

  it('refuse a wrong type', () => {
    writeFiles(folder, { 'wrong.mts': "import { env } from 'envish';\nexport const text: string = env.port('A');" });
    expect(() => typeCheck(folder, ['wrong.mts'])).to.throw('TS2322');
  });
});
