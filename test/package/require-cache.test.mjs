import { expect } from 'chai';
import { projectWith } from '../support/packed.mjs';
import { inProcess } from '../support/run.mjs';

/**
 * Takes each copy through every chunk of the library. `order` lists the copies by their index. The second one is
 * loaded after the cache has been cleared, as test helpers and hot reloaders clear it.
 */
async function useCopies(first, order) {
  for (const file of Object.keys(require.cache)) delete require.cache[file];
  const zones = ['Asia/Tokyo', 'America/Lima'];
  const results = [];
  for (const index of order) {
    const envish = index === 0 ? first : require('envish');
    const { configure, createEnv, defineSchema, defineType, parse, publicScript, redact, SourceError } = envish;
    const isSourceError = (action) => {
      try {
        action();
      } catch (error) {
        return error instanceof SourceError;
      }
    };
    configure({ timeZone: zones[index] });
    defineType('tagged', { parse: (text) => `${text} ${index}` });
    const client = defineSchema({ PUBLIC_A: { as: 'tagged', default: 'b' } }, { publicPrefix: 'PUBLIC_' });
    const providers = [{ name: 'empty', fetch: async () => ({}) }];
    results.push({
      time: parse('2024-01-02T12:00', 'datetime'),
      badDate: defineSchema({ DAY: 'date' }).check({ from: { DAY: 'soon' } }).issues[0].code,
      missingFile: isSourceError(() => createEnv({}, { envFiles: 'absent.env' })),
      logged: redact(defineSchema({ N: { as: 'integer', secret: true } }).load({ from: { N: '7' } })),
      notProvided: await defineSchema({ N: { as: 'integer', default: 1 } }).loadAsync({ from: {}, providers }),
      script: publicScript(client, { from: { PUBLIC_A: 'a' } }).includes(`a ${index}`),
    });
  }
  return results;
}

describe("after the program has cleared require's cache", () => {
  const TIMES = ['2024-01-02T03:00:00.000Z', '2024-01-02T17:00:00.000Z'];

  for (const [what, order] of [
    ['the copy that was loaded before', [0]],
    ['the old copy, and then a new one', [0, 1]],
    ['a new copy, and then the old one', [1, 0]],
  ]) {
    it(`each chunk has the settings, types and error classes of its caller: ${what}`, () => {
      expect(inProcess(useCopies, { cwd: projectWith(), argument: order })).to.deep.equal(
        order.map((index) => ({
          time: TIMES[index],
          badDate: 'invalid',
          missingFile: true,
          logged: { N: '[redacted]' },
          notProvided: { N: 1 },
          script: true,
        })),
      );
    });
  }

  it('loading a chunk leaves the cache as it was', () => {
    function compare({ parse }) {
      for (const file of Object.keys(require.cache)) delete require.cache[file];
      require('envish');
      const before = { ...require.cache };
      parse('2024-01-02', 'date');
      return Object.keys({ ...before, ...require.cache }).filter((file) => before[file] !== require.cache[file]);
    }
    expect(inProcess(compare, { cwd: projectWith() })).to.deep.equal([]);
  });

  it('install and nenv keep their own types and helpers', () => {
    function useLate({ defineType, env, install, nenv }) {
      defineType('shout', { parse: (text) => text.toUpperCase() });
      for (const file of Object.keys(require.cache)) delete require.cache[file];
      install();
      return [nenv('app', { name: 'shout' }).name, process.env.boolean === env.boolean];
    }
    expect(inProcess(useLate, { cwd: projectWith(), env: { APP_NAME: 'shop' } })).to.deep.equal(['SHOP', true]);
  });
});
