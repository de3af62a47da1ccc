import { expect } from 'chai';
import sinon from 'sinon';

export function thrownBy(body) {
  try {
    body();
  } catch (error) {
    return error;
  }
  return expect.fail('It did not throw.');
}

/** The messages that `process.emitWarning` gets from now until the test ends. */
export function captureWarnings() {
  const messages = [];
  sinon.stub(process, 'emitWarning').callsFake((message) => messages.push(message));
  return messages;
}

export function codesOf({ issues }) {
  return issues.map(({ variable, code }) => `${variable} ${code}`);
}
