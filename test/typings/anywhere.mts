// Also compiled with no @types/node, so it uses nothing of Node's.
import { defineSchema, env, parse } from 'envish';
import 'envish/install';

const config = defineSchema({ PORT: 'port', API: 'url' }).load({ from: { PORT: '80', API: 'https://example.com' } });

export const port: number = config.PORT;
export const api: URL = config.API;
export const wait: number | undefined = env.duration('WAIT');
// @ts-expect-error -- a missing global must not make a URL `any`
export const wrong: number = parse('https://example.com', 'url');
