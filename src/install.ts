import { install } from './env/install.js';

export type {} from './env/process-env.js';

install();
