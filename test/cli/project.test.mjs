import { join } from 'node:path';
import { expect } from 'chai';
import { cliProject, configOf } from '../support/cli.mjs';

describe('finding and importing env.config', () => {
  it('looks in src too, but passes over a file there that is not about envish', () => {
    const { folder, envish } = cliProject({
      'src/env.config.mjs': configOf("{ OUTER: 'string' }"),
      'app/src/env.config.mjs': 'export default { port: 80 };',
    });
    expect(envish('check', { cwd: join(folder, 'app') }).stderr).to.include('OUTER');
  });

  for (const name of ['env.config.ts', 'env.config.mjs']) {
    it(`takes import 'server-only' in ${name}`, () => {
      const { envish } = cliProject({
        [name]: `import 'server-only';\n${configOf("{ A: { default: 'a' } }")}`,
        'node_modules/server-only/index.js': "throw new Error('This module cannot be imported from a client.');",
      });
      expect(envish('check')).to.include({ status: 0 });
    });
  }

  it("reports a config's own mistake after running it once", () => {
    const { envish } = cliProject({
      'env.config.mjs': `import { defineType } from 'envish';
        console.log('ran');
        defineType('cents', { parse: Number });
        ${configOf("{ A: { as: 'cents', defualt: 1 } }")}`,
    });
    const { stdout, stderr } = envish('check');
    expect(stderr).to.include('Did you mean "default"?');
    expect(stdout).to.equal('ran\n');
  });
});

describe("the order of a mode's files", () => {
  const files = {
    '.env.local': 'A=local',
    '.env.production': 'A=production',
    'env.config.mjs': configOf("{ A: 'string' }"),
  };
  const valueIn = ({ envish }, ...flags) =>
    JSON.parse(envish(['explain', '--json', '--mode', 'production', ...flags]).stdout)[0].value;

  it("is Vite's in a Vite app, unless --convention says otherwise", () => {
    const project = cliProject({ ...files, 'vite.config.ts': '' });
    expect(valueIn(project)).to.equal('production');
    expect(valueIn(project, '--convention', 'next')).to.equal('local');
  });

  it("is Next's in a Next.js app that tests with Vite", () => {
    const manifest = JSON.stringify({ dependencies: { next: '16' }, devDependencies: { vite: '8' } });
    expect(valueIn(cliProject({ ...files, 'package.json': manifest }))).to.equal('local');
  });
});

describe('--groups', () => {
  it('takes names with a space between them in one argument', () => {
    const { envish } = cliProject({ 'env.config.mjs': configOf("{ ONE: { groups: 'a' }, TWO: { groups: 'b' } }") });
    const { issues } = JSON.parse(envish(['check', '--json', '--groups', 'a b']).stdout);
    expect(issues.map(({ variable }) => variable)).to.deep.equal(['ONE', 'TWO']);
  });
});
