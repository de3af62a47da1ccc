import assert from 'node:assert/strict';
import { expect } from 'chai';
import { dump, EnvError, InvalidValueError, parse } from 'envish';
import fc from 'fast-check';
import { captureWarnings } from '../support/outcomes.mjs';
import { inProcess } from '../support/run.mjs';
import { TYPE_NAMES, VALUES } from '../support/samples.mjs';

const comparable = (value) =>
  value instanceof URL ? value.href : Array.isArray(value) ? value.map(comparable) : value;

function roundTrips(values, spec) {
  fc.assert(
    fc.property(values, (value) => assert.deepEqual(comparable(parse(dump(value, spec), spec)), comparable(value))),
  );
}

describe('every type', () => {
  beforeEach(captureWarnings);

  for (const as of TYPE_NAMES) {
    it(`reads back the ${as} that it wrote, alone and as an item`, () => {
      roundTrips(VALUES[as], as);
      roundTrips(fc.array(VALUES[as], { maxLength: 3 }), { as: 'array', of: as });
    });

    it(`makes a value or an EnvError of any text, as ${as}`, () => {
      const valid = VALUES[as].map((value) => dump(value, as));
      const damaged = fc
        .tuple(valid, fc.nat(30), fc.string({ unit: 'binary', maxLength: 2 }))
        .map(([text, at, noise]) => text.slice(0, at) + noise + text.slice(at + 1));
      const symbols = fc.string({ unit: fc.constantFrom(...'019.-+_eExPT:,/\\"[]{}%&= sZW\ud800') });
      fc.assert(
        fc.property(
          fc.oneof(fc.string({ unit: 'binary' }), symbols, damaged),
          fc.constantFrom(as, { as: 'set', of: as }),
          (text, spec) => {
            try {
              const value = parse(text, spec);
              expect(value instanceof Date || typeof value === 'number' ? Number(value) : 0).to.be.finite;
            } catch (error) {
              if (!(error instanceof EnvError)) throw error;
            }
          },
        ),
      );
    });
  }

  it('refuses to write what is not a value of the type', () => {
    for (const [value, as] of [
      [1.5, 'integer'],
      [70_000, 'port'],
      ['nope', 'email'],
      [new Date(NaN), 'date'],
      [[1], 'array'],
    ]) {
      expect(() => dump(value, as)).to.throw(InvalidValueError, 'cannot be written');
    }
  });

  it('refuses text past the limits of size and nesting', () => {
    expect(() => parse('1'.repeat(2 ** 20 + 1), 'array')).to.throw(InvalidValueError, '1 MiB');
    expect(() => parse('é'.repeat(2 ** 19 + 1), 'symbol')).to.throw(InvalidValueError, '1 MiB');
    expect(() => parse(`${'['.repeat(101)}${']'.repeat(101)}`, 'json')).to.throw(InvalidValueError, '100 levels');
    expect(parse(`${'['.repeat(100)}${']'.repeat(100)}`, 'json').flat(100)).to.deep.equal([]);
  });

  // Not timed: at this size a quadratic pattern would run for hours.
  it('ends on a MiB of text that is made to backtrack', () => {
    const unexpected = inProcess(
      ({ parse, EnvError }, types) => {
        const units = ['1', '1.', '1_', ' ', 'a', 'a.', '[', '"', '\\', ':', '/', '1s', 'a=', '@', 'key', 'é', '%'];
        const texts = units.flatMap((unit) =>
          ['', 'a://', 'PT'].map((start) => `${start}${unit.repeat(500_000 / unit.length)}!`),
        );
        return types.flatMap((as) =>
          texts.flatMap((text) => {
            try {
              parse(text, as);
              return [];
            } catch (error) {
              return error instanceof EnvError && error.message.length < 2000 ? [] : [`${as} ${text.slice(0, 9)}`];
            }
          }),
        );
      },
      { argument: [...TYPE_NAMES, 'base64', 'pem'] },
    );
    expect(unexpected).to.deep.equal([]);
  });
});
