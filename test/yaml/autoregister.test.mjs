import { expect } from 'chai';
import { DefinitionError } from 'envish';
import { autoregister } from 'envish/yaml';
import { fileWith, folderWith } from '../support/files.mjs';
import { codesOf, thrownBy } from '../support/outcomes.mjs';
import { inProcess } from '../support/run.mjs';

const RUBY_FILE = `---
USER_ID:
  as: :integer
  from_set: !ruby/range 1..10
MODE:
  :as: :symbol
  :if_unset: :fast
  :from_set: [:fast, :safe]
CACHE:
  as: :boolean
  if_unset: yes
LISTEN:
  as: :network_port
  named: :PORT
SPAN: integer_range
`;

describe('autoregister', () => {
  it('registers a file written for the Ruby gem', () => {
    const within = {};
    const values = autoregister(fileWith(RUBY_FILE), { within, from: { USER_ID: '7', LISTEN: '80' } });
    expect(values)
      .to.deep.equal({ USER_ID: 7, MODE: Symbol.for('fast'), CACHE: true, PORT: 80, SPAN: undefined })
      .and.deep.equal(within);
  });

  it('reads .env_parser.yml into constants by default', () => {
    const argument = folderWith({ '.env_parser.yml': 'A: { as: :integer }' });
    const body = ({ constants }, folder) => (process.chdir(folder), require('envish/yaml').autoregister(), constants.A);
    expect(inProcess(body, { argument, env: { A: '3' } })).to.equal(3);
  });

  it('reports every bad value, and defines nothing', () => {
    const within = {};
    const error = thrownBy(() => autoregister(fileWith(RUBY_FILE), { within, from: { USER_ID: '11', MODE: 'slow' } }));
    expect(codesOf(error)).to.deep.equal(['USER_ID not-allowed', 'MODE not-allowed']);
    expect(within).to.deep.equal({});
  });

  it('warns of a key that the gem would ignore', () => {
    const warnings = [];
    const file = fileWith('A:\n  as: :integer\n  desc: 5\n  note: [x]');
    expect(autoregister(file, { within: {}, from: {}, onWarning: (issue) => warnings.push(issue) }).A).to.equal(0);
    expect(warnings.map(({ line }) => line)).to.deep.equal([3, 4]);
    expect(warnings[0].message).to.include('Did you mean "description"?');
  });

  for (const [key, meant] of Object.entries({
    if_unsett: 'ifUnset',
    ':from_sett': 'fromSet',
    requird: 'required',
    As: 'as',
  })) {
    it(`refuses ${key}, which is a near miss of an option`, () => {
      const within = {};
      const file = fileWith(`FINE: string\nA:\n  description: x\n  ${key}: 3`);
      expect(() => autoregister(file, { within })).to.throw(
        DefinitionError,
        new RegExp(`:4: A .* Did you mean "${meant}"`),
      );
      expect(within).to.deep.equal({});
    });
  }

  it('can be given to Array.prototype.map', () => {
    const files = ['MAPPED_A', 'MAPPED_B'].map((name) => fileWith(`${name}: { as: :integer, if_unset: 1 }`));
    expect(files.map(autoregister)).to.deep.equal([{ MAPPED_A: 1 }, { MAPPED_B: 1 }]);
  });

  it('refuses the keys that name Ruby code, and a misspelt type', () => {
    const register = (spec) => () => autoregister(fileWith(`# first\nA: ${spec}`));
    expect(register('{ as: :string, within: MyClass }')).to.throw(
      DefinitionError,
      /:2: A has within, which names a Ruby class/,
    );
    expect(register('{ validated_by: x }')).to.throw(DefinitionError, 'function');
    expect(register('{ as: :intger }')).to.throw(DefinitionError, '"integer"');
  });

  it('tells a missing file from a malformed one', () => {
    const codeOf = (path) => thrownBy(() => autoregister(path)).issues[0].code;
    expect(codeOf(`${folderWith()}/absent.yml`)).to.equal('file-missing');
    for (const text of ['A: [1', '- A']) expect(codeOf(fileWith(text)), text).to.equal('file-malformed');
  });
});
