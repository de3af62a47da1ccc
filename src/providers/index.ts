export type { Provider, ProviderContext, ProviderResult } from '../resolver/provider-types.js';
export type { AwsClient } from './aws-client.js';
export { awsParameters, type AwsParametersOptions } from './aws-parameters.js';
export { awsSecrets, type AwsSecretsOptions } from './aws-secrets.js';
export { onePassword } from './one-password.js';
export { sops, type SopsOptions } from './sops.js';
export type { VaultOptions } from './vault-options.js';
export { vault } from './vault.js';
