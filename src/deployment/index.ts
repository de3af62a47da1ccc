export { checkDeployment, type DeploymentFlags } from './check-deployment.js';
export { checkDialect } from './check-dialect.js';
export { readCompose, type ComposeFlags } from './compose/project.js';
export { type Dialect } from './dialects/env-files.js';
export { productionGroups } from './groups.js';
export { readKubernetes } from './kubernetes/workloads.js';
export { coverageOf, printIssues, strictFailure, unknownLines } from './report.js';
