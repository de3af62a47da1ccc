import { join } from 'node:path';
import { expect } from 'chai';
import { link } from '../support/packed.mjs';
import { run } from '../support/run.mjs';
import { typeCheck } from '../support/typescript.mjs';
import { appWith, filesUnder } from './apps.mjs';
import { tool } from './setup.mjs';

describe('the monorepo of the manual', () => {
  let cwd;
  before(() => {
    const root = appWith({
      ...filesUnder('frameworks.md', 'Monorepos'),
      'packages/db/package.json': JSON.stringify({
        name: '@shop/db',
        type: 'module',
        exports: { './env': './env.ts' },
      }),
      'apps/api/main.ts': `import schema from './env.config.js';
        export const config: { DATABASE_URL: string; POOL_SIZE: number; PORT: number } = schema.load();
        // @ts-expect-error -- no schema has it
        schema.load().OTHER;`,
    });
    link(join(root, 'packages/db'), join(root, 'node_modules/@shop/db'));
    cwd = join(root, 'apps/api');
  });

  it("types the app's config with its package's variables", () => typeCheck(cwd, ['main.ts'], { declaration: true }));

  it('has the command check the whole, with the specs of the app winning', () => {
    const envish = (command, env) => run(tool('envish/dist/cli.js'), [command], { cwd, env }).stdout;
    expect(envish('example')).to.include('DATABASE_URL=').and.include('POOL_SIZE=50');
    expect(run(tool('envish/dist/cli.js'), ['check'], { cwd, env: { PORT: '80' } }).status).to.equal(1);
    expect(envish('check', { PORT: '80', DATABASE_URL: 'postgres://db/shop' })).to.include('ok: 3 variables');
  });
});
