// Try it with a bad value: PORT=http npm start
import { defineSchema, EnvError, install, nenv } from 'envish';

const schema = defineSchema({
  PORT: { as: 'port', default: 3000, description: 'Where the app listens' },
  TIMEOUT: { as: 'duration', default: '30s' },
  LOG_LEVEL: { fromSet: ['debug', 'info', 'error'], default: 'info' },
  API_KEY: { secret: true, default: 'only-for-development' },
});

try {
  console.log(schema.load());
} catch (error) {
  if (!(error instanceof EnvError)) throw error;
  console.error(error.message);
  process.exit(1);
}

install();
console.log('ENABLE_FOO:', process.env.boolean('ENABLE_FOO', { default: false }));
console.log('GIT_EDITOR:', nenv('git').editor ?? '(not set)');
