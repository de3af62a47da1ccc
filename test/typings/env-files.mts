import { createEnv, defineSchema, type EnvFile, envFilesFor } from 'envish';

const cascade: EnvFile[] = envFilesFor(process.env.NODE_ENV);
createEnv(process.env, { envFiles: [...cascade, '.env.extra'], expand: true });
defineSchema({ PORT: 'port' }).load({
  envFiles: envFilesFor('staging', { dir: new URL('.', import.meta.url), convention: 'vite' }),
  expand: true,
});

// @ts-expect-error not a convention
envFilesFor('test', { convention: 'nuxt' });
// @ts-expect-error expand is a switch
createEnv(process.env, { expand: 'yes' });
