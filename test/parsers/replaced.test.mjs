import { expect } from 'chai';
import { defineType, parse, ValueNotAllowedError } from 'envish';
import { inProcess } from '../support/run.mjs';

describe('custom types', () => {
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

  it('keep the constraints that their parse function does not read, however it is written', () => {
    const parsers = {
      native: Number,
      bound: ((text) => Number(text)).bind(null),
      rest: (...args) => Number(args[0]),
      otherOption: (text, { scale = 1 }) => text * scale,
      withDefault: (text, options = {}) => Number(text) + (options.extra ?? 0),
    };
    for (const [as, parser] of Object.entries(parsers)) {
      defineType(as, { parse: parser });
      expect(parse('7', { as, min: 5, max: '9' }), as).to.equal(7);
      expect(() => parse('3', { as, min: 5 }), as).to.throw(ValueNotAllowedError, 'at least 5');
      expect(() => parse('1,2', { as: 'array', of: as, max: 1 }), as).to.throw(ValueNotAllowedError, 'at most 1 item');
    }
    defineType('nativeText', { parse: String });
    expect(() => parse('b', { as: 'nativeText', pattern: /^a/ })).to.throw(ValueNotAllowedError, 'matching /^a/');
    expect(() => parse('b', { as: 'nativeText', pattern: '^a' })).to.throw('must be a RegExp');
    expect(parse('INFO', { as: 'nativeText', fromSet: ['info'], ignoreCase: true })).to.equal('info');
  });

  it('leave to their parse function only the constraint that it reads', () => {
    defineType('padded', { parse: (text, { min }) => text.padEnd(min - 1, '.') });
    expect(parse('a', { as: 'padded', min: 4, max: 3 })).to.equal('a..');
    expect(() => parse('abcd', { as: 'padded', min: 4, max: 3 })).to.throw('expected a valid padded, at most 3;');
  });

  it('leave min to envish where the type does not take it', () => {
    defineType('tally', { parse: (text) => text.length });
    defineType('listedTally', { parse: (text, { extra = 0 }) => text.length + extra, options: ['extra'] });
    for (const as of ['tally', 'listedTally']) {
      expect(() => parse('a', { as, min: 2 })).to.throw(ValueNotAllowedError, 'at least 2');
    }
  });
});
