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

  it('has followed everything', () => {
    expect(found).to.deep.include({ computed: [], warnings: [] });
    expect(found.unfollowed.map(({ file }) => file)).to.deep.equal(['envalid/use.js']);
  });

  it('names what the code converts by a function of its own', () => {
    expect(warnings).to.match(/functions of its own.*ZOD_FLAG/);
  });

  it("names the workspace's packages that it leaves out in an app's folder", () => {
    const { folder, envish } = cliProject({
      'pnpm-workspace.yaml': '',
      'db/package.json': '{ "name": "@shop/db" }',
      'web/package.json': '{ "dependencies": { "@shop/db": "*", "zod": "*" } }',
    });
    expect(envish('extract', { cwd: join(folder, 'web') }).stderr).to.include('is not listed: @shop/db.');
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
