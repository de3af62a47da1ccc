import { expect } from 'chai';
import { SourceError } from 'envish';
import { parseConfig } from 'envish/yaml';

const valueUnder = (directive, text) => parseConfig(`${directive}\n---\na: ${text}`, { from: {} }).a;

/** A text, its value in YAML 1.1, and its value in YAML 1.2. */
const CASES = [
  ['yes', true, 'yes'],
  ['Off', false, 'Off'],
  ['"yes"', 'yes', 'yes'],
  ['010', 8, 10],
  ['0o10', '0o10', 8],
  ['1_000', 1000, '1_000'],
  ['1:30', 90, '1:30'],
  ['2024-02-29', new Date('2024-02-29'), '2024-02-29'],
  ['.', '.', '.'],
  ['e1', 'e1', 'e1'],
  ['.NaN', NaN, NaN],
  ['{ <<: { on: no } }', { on: false }, { on: 'no' }],
  ['!!omap [x: 1]', { x: 1 }, { x: 1 }],
  ['!env [UNSET, yes]', true, 'yes'],
  ['!env/integer [UNSET, 010]', 8, 10],
  ['!env/string [UNSET, 010]', '010', '010'],
];

describe('a %YAML directive', () => {
  for (const [text, old, current] of CASES) {
    it(`chooses how ${text} is read`, () => {
      expect(valueUnder('%YAML 1.1', text), '1.1').to.deep.equal(old);
      expect(valueUnder('%YAML 1.2', text), '1.2').to.deep.equal(current);
      expect(valueUnder('', text), 'no directive').to.deep.equal(current);
    });
  }

  for (const [text, words] of Object.entries({
    '2023-02-29': 'a date that does not exist',
    '!!pairs [x: 1]': 'unknown tag',
    '!!set { x }': 'unknown tag',
  })) {
    it(`refuses ${text} in YAML 1.1`, () => expect(() => valueUnder('%YAML 1.1', text)).to.throw(SourceError, words));
  }
});
