// Functions that take a variable's name, and perhaps a default.
import { factsOfCallee } from '../facts/around.js';
import { defaultingTo, mergeFacts } from '../facts/facts.js';
import type { Call } from '../syntax/tree.js';
import { type Library, readBy } from './library.js';

const GETTER = /^(?:(?:Deno|Netlify)\.env\.(?:get|has)|env(?:\.[a-z]+)?|getSecret)$/;

export const getters: Library = {
  modules: /^(?:|next-runtime-env|astro:env\/server|@?prisma\/config|@strapi\/(?:utils|strapi))$/,
  declaredBy({ steps, args: [first, fallback], at }) {
    if (!GETTER.test(steps.map(({ name }) => name).join('.'))) return undefined;
    const own = mergeFacts(factsOfCallee((at.node as Call).callee), fallback && defaultingTo(fallback));
    return readBy(first, at, own);
  },
};
