import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from 'chai';
import { cliProject } from '../support/cli.mjs';
import { writeFiles } from '../support/files.mjs';
import { typeCheck } from '../support/typescript.mjs';
import { APPS, filesOfApps } from './apps.mjs';

describe('extract and init, in apps of each kind', () => {
  let folder, found, config, schema, warnings;
  before(() => {
    const project = cliProject(filesOfApps());
    ({ folder } = project);
    found = JSON.parse(project.envish('extract --json').stdout);
    warnings = project.envish('init --config env.config.cjs').stderr;
    config = readFileSync(join(folder, 'env.config.cjs'), 'utf8');
    schema = createRequire(join(folder, 'app.js'))('./env.config.cjs');
  });

  for (const [app, { files, specs = {}, built = [] }] of Object.entries(APPS)) {
    const own = (name) => name.replace('YES', app.toUpperCase());

    it(`finds the variables of ${app}, and no other`, () => {
      const wanted = new Set(
        [
          ...Object.values(files)
            .join()
            .match(/YES_\w+/g),
          ...built,
        ].map(own),
      );
      const names = found.variables
        .filter(({ reads }) => reads.some(({ file }) => file.startsWith(`${app}/`)))
        .map(({ name }) => name);
      expect(names).to.have.members([...wanted]);
      for (const [name, spec] of Object.entries(specs))
        expect(schema.specs[own(`YES_${name}`)], name).to.deep.equal(spec);
    });
  }

  it('finds the same in a large project, where it parses only some files', () => {
    const others = Array.from({ length: 200 }, (_, index) => [`other/${index}.js`, 'this does not parse']);
    const large = JSON.parse(
      cliProject({ ...filesOfApps(), ...Object.fromEntries(others) }).envish('extract --json').stdout,
    );
    expect(large.variables).to.deep.equal(found.variables);
    expect(large.warnings).to.deep.equal([]);
  });

  it('follows every read but one of an undeclared name', () => {
    expect(found).to.deep.include({ computed: [], warnings: [] });
    expect(found.unfollowed.map(({ file }) => file)).to.deep.equal(['envalid/use.js']);
  });

  it('names what the code converts by a function of its own', () => {
    expect(warnings).to.match(/functions of its own.*ZOD_FLAG/);
  });

  it('includes the files of the workspace that an app imports, and names a package that no import leads to', () => {
    const { folder, envish } = cliProject({
      'pnpm-workspace.yaml': '',
      'db/package.json': '{ "name": "@shop/db" }',
      'mail/package.json': '{ "name": "@shop/mail", "main": "dist/index.js" }',
      'mail/src/index.ts': "import './send.js';",
      'mail/src/send.ts': 'process.env.IMPORTED;',
      'mail/src/admin.ts': 'process.env.NOT_IMPORTED;',
      'mail/prisma/schema.prisma': 'url = env("IN_PRISMA")',
      'web/package.json': '{ "dependencies": { "@shop/db": "*", "@shop/mail": "*", "zod": "*" } }',
      'web/app.ts': "import '@shop/mail';",
      'web/index.html': '<title>%VITE_TITLE%</title>',
    });
    const { stdout, stderr } = envish('extract', { cwd: join(folder, 'web') });
    expect(stdout.match(/^\w+ +\S+:\d+/gm)).to.deep.equal([
      'IMPORTED    ../mail/src/send.ts:1',
      'IN_PRISMA   ../mail/prisma/schema.prisma:1',
      'VITE_TITLE  index.html:1',
    ]);
    expect(stderr).to.include('is not listed: @shop/db.');
  });

  it('gives the line that names a variable, in a component and through a wrapper too', () => {
    const placesOf = (name) =>
      found.variables.find((each) => each.name === name).reads.map(({ file, line }) => `${file}:${line}`);
    expect(['ENVALID_WAIT', 'WRAPPERS_REGION', 'FRAMEWORKS_MARKUP', 'FRAMEWORKS_BODY'].map(placesOf)).to.deep.equal([
      ['envalid/env.js:6', 'envalid/use.js:1'],
      ['wrappers/app.ts:2'],
      ['frameworks/src/page.svelte:4'],
      ['frameworks/page.astro:5'],
    ]);
  });

  it("writes a schema that compiles, with no secret's default", () => {
    expect(config).not.to.include('hunter2');
    const module = config
      .replace(/^.*/, "import { defineSchema } from 'envish';")
      .replace('module.exports =', 'export default');
    typeCheck(writeFiles(folder, { 'written.mts': module }), ['written.mts'], { types: [] });
  });
});
