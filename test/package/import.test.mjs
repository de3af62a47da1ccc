import { expect } from 'chai';
import { projectWith } from '../support/packed.mjs';
import { inProcess } from '../support/run.mjs';

describe('importing the packed package', () => {
  it('changes nothing', () => {
    function compare() {
      const stateOf = () => JSON.stringify([Object.getOwnPropertyDescriptor(process, 'env'), Object.keys(globalThis)]);
      for (const file of Object.keys(require.cache)) delete require.cache[file];
      const before = stateOf();
      ['envish', 'envish/yaml', 'envish/testing'].forEach(require);
      return { isUnchanged: stateOf() === before, hasHelpers: 'boolean' in process.env };
    }
    expect(inProcess(compare, { cwd: projectWith() })).to.deep.equal({ isUnchanged: true, hasHelpers: false });
  });

  it('loads a library only when a call needs it', () => {
    function trace({ defineSchema, install, parse }) {
      const libraries = () =>
        Object.keys(require.cache)
          .join()
          .match(/(?<=libraries-)[\w-]+/g) ?? [];
      const files = () => Object.keys(require.cache).map((file) => require('node:path').basename(file));
      const seen = { filesAtImport: files() };
      defineSchema({ A: { as: 'port', default: 80 } }).load();
      seen.filesAfterSchema = files();
      install();
      parse('2024-01-31', 'date');
      seen.afterSchemaAndIsoDate = libraries();
      parse('31.01.2024', { as: 'date', format: 'dd.MM.yyyy' });
      seen.afterDatePattern = libraries();
      return seen;
    }
    expect(inProcess(trace, { cwd: projectWith() })).to.deep.equal({
      filesAtImport: ['index.js', 'base.js', 'core.js'],
      filesAfterSchema: ['index.js', 'base.js', 'core.js'],
      afterSchemaAndIsoDate: [],
      afterDatePattern: ['date-fns'],
    });
  });

  it('reads a date pattern the same way whatever locale the app gives its own date-fns', () => {
    function read({ parse }) {
      require('date-fns/setDefaultOptions').setDefaultOptions({ locale: require('date-fns/locale/en-GB').enGB });
      return parse('03/04/2024', { as: 'date', format: 'P', timeZone: 'UTC' });
    }
    expect(inProcess(read, { cwd: projectWith({}, ['date-fns']) })).to.equal('2024-03-04T00:00:00.000Z');
  });

  it('gives import and require the same exports', async () => {
    async function differing() {
      const names = [];
      for (const entry of ['envish', 'envish/yaml', 'envish/testing', 'envish/eslint']) {
        const imported = await import(entry);
        names.push(Object.keys(require(entry)).filter((name) => imported[name] !== require(entry)[name]));
      }
      return names;
    }
    expect(inProcess(differing, { cwd: projectWith() })).to.deep.equal([[], [], [], []]);
  });
});
