// Runs the suite again on the JS reader, without the folders whose results cannot depend on the reader.
const INDEPENDENT = [
  ...['cli', 'deployment', 'eslint', 'extract', 'init', 'run', 'scan', 'encryption'],
  ...['client', 'docs', 'package', 'parsers', 'presets', 'providers', 'typings', 'web'],
];

process.env.ENVISH_READER = 'js';

module.exports = { ...require('../.mocharc.json'), ignore: INDEPENDENT.map((folder) => `test/${folder}/**`) };
