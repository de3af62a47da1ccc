import { expect } from 'chai';
import { parseConfig } from 'envish/yaml';

/** A format, a value, and what C's printf prints. */
const PRINTED = [
  ['%X %%', 255, 'FF %'],
  ['%#06x', 255, '0x00ff'],
  ['%#o', 8, '010'],
  ['%08b', 5, '00000101'],
  ['%08.3d', -5, '    -005'],
  ['%.0d|', 0, '|'],
  ['%.0f', 2.5, '2'],
  ['%.0f', 3.5, '4'],
  ['%.2f', 1.005, '1.00'],
  ['%.1f', -0.04, '-0.0'],
  ['%.0f', 1e22, '10000000000000000000000'],
  ['%e', 12345.678, '1.234568e+04'],
  ['%.1E', 9.99, '1.0E+01'],
  ['%g', 100000, '100000'],
  ['%g', 999999.5, '1e+06'],
  ['%g', 0.00001234, '1.234e-05'],
  ['%#g', 0, '0.00000'],
];

describe('!str/format', () => {
  it("prints numbers as C's printf does", () => {
    for (const [format, value, printed] of PRINTED)
      expect(parseConfig(`a: !str/format ['${format}', ${value}]`).a, format).to.equal(printed);
  });
});
