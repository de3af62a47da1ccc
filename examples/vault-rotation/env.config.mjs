import { defineSchema } from 'envish';
import { vault } from 'envish/providers';

export default defineSchema(
  {
    port: { as: 'port', default: 3000, description: 'Where to listen on 127.0.0.1; 0 takes any free port' },
    reloadEvery: { as: 'duration', default: 30_000, description: 'The time between reads of Vault' },
    apiToken: { description: 'The bearer token that callers must send' },
  },
  // An unset API_TOKEN is the key of that name in this secret.
  { providers: [vault({ path: 'secret/shop' })] },
);
