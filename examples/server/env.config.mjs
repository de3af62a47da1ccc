import { defineSchema } from 'envish';

export default defineSchema({
  host: { as: 'host', default: '127.0.0.1' },
  port: { as: 'port', default: 3000, description: 'Where to listen; 0 takes any free port' },
  greeting: { default: 'Hello', description: 'What the server answers' },
  adminToken: { secret: true, groups: ['production'], description: 'The bearer token for /config' },
});
