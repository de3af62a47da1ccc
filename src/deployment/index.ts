export {
  checkCompose,
  checkEnvFiles,
  checkKubernetes,
  productionGroups,
  type ContainerReport,
  type DeploymentOptions,
  type DeploymentReport,
} from './check.js';
export { providerReasons } from './check-env.js';
export { type ComposeOptions } from './compose/project.js';
export { type Dialect } from './env-files/reader.js';
export { type Selection } from './select-containers.js';
