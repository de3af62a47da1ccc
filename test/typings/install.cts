// Compiled alone: this entry must bring the helpers' typings along, in CommonJS too.
import 'envish/install';

export const enabled: boolean = process.env.boolean('ENABLE_FOO', { default: false });
