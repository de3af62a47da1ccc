import { expect } from 'chai';
import { defineType, parse, ValueNotAllowedError } from 'envish';
import { inProcess } from '../support/run.mjs';

describe("a program's own names", () => {
  // In a process of its own, since a type cannot be taken back.
  it('replace base64, pem and urlString in every front end, once', () => {
    const results = inProcess(
      ({ defineSchema, defineType, env, nenv, parse }) => {
        const { addTag, parseConfig } = require('envish/yaml');
        addTag('env/connection_string', () => 'tag');
        const values = ['base64', 'pem', 'urlString'].flatMap((as) => {
          env[as]('UNSET');
          defineType(as, { parse: (text, { min = '' }) => `own ${text}${min}` });
          return [
            env[as]('APP_A'),
            parse('', { as, default: '?' }),
            env.array('APP_A', { of: `${as}s` })[0],
            nenv('app', { a: as }).a,
            defineSchema({ APP_A: as }).load().APP_A,
            parseConfig(`a: !env/${as} APP_A`).a,
          ];
        });
        try {
          defineType('pem', { parse: String });
        } catch ({ name }) {
          return [...new Set(values), parseConfig('a: !env/connection_string A').a, name];
        }
      },
      { env: { APP_A: '?' } },
    );
    expect(results).to.deep.equal(['own ?', 'tag', 'DefinitionError']);
  });

  it('keep an option called min, max, pattern, trim or ignoreCase', () => {
    const options = { min: 'x', max: [1], pattern: 'a', trim: 'left', ignoreCase: 'yes' };
    const echo = (text, given = {}) => Object.keys(options).map((name) => given[name]);
    defineType('echo', { parse: echo });
    defineType('listedEcho', { parse: echo, options: Object.keys(options) });
    for (const as of ['echo', 'listedEcho']) {
      expect(parse('a', { as, ...options })).to.deep.equal(Object.values(options));
      expect(parse('a', { as: 'array', of: as, ...options })).to.deep.equal([Object.values(options)]);
    }
  });

  it('leave min to envish where the type does not take it', () => {
    defineType('tally', { parse: (text) => text.length });
    defineType('listedTally', { parse: (text, { extra = 0 }) => text.length + extra, options: ['extra'] });
    for (const as of ['tally', 'listedTally']) {
      expect(() => parse('a', { as, min: 2 })).to.throw(ValueNotAllowedError, 'at least 2');
    }
  });
});
