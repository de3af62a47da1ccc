import type { External } from '../external-types.js';

export const external: External | undefined = undefined;
