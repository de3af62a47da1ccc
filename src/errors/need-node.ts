import type { NodeFeatures } from '../host/host.js';
import { node } from '../host/index.js';
import { fail } from './errors.js';

/** `feature` is what the program asked for, such as an option's name. */
export function failWithoutNode(feature: string): never {
  return fail({ code: 'file-unreadable', problem: `${feature} needs Node.js, and this is envish's build for the web` });
}

export function needNode(feature: string): NodeFeatures {
  return node ?? failWithoutNode(feature);
}
