import { expect } from 'chai';
import { loadConfig } from 'envish/yaml';
import { fileWith } from '../support/files.mjs';

describe('a %YAML directive', () => {
  it('leaves the core schema in force', () => {
    const file = fileWith('%YAML 1.1\n---\na: &a { b: yes, c: 010, d: 2024-01-02 }\ne: { <<: *a }\n', 'config.yml');
    expect({ ...loadConfig(file).e }).to.deep.equal({ b: 'yes', c: 10, d: '2024-01-02' });
  });
});
