import { type Command, Option } from 'commander';
import { addCommand, appending, groupsOption, withVerdictFlags } from '../command.js';
import { checkCompose, checkKubernetes, type ComposeOptions, type DeploymentOptions } from '../../deployment/index.js';
import { printDeploymentReport, type ReportFlags } from '../deployment-report.js';

interface DeploymentFlags extends DeploymentOptions, ReportFlags {
  readonly service?: readonly string[];
  readonly container?: readonly string[];
  readonly image?: readonly string[];
}

async function runCompose(flags: DeploymentFlags & ComposeOptions): Promise<number> {
  const { service: names = [], image: images = [] } = flags;
  return printDeploymentReport(await checkCompose({ noun: 'service', names, images }, flags), flags);
}

async function runKubernetes(flags: DeploymentFlags, paths: string[]): Promise<number> {
  const { container: names = [], image: images = [] } = flags;
  return printDeploymentReport(await checkKubernetes(paths, { noun: 'container', names, images }, flags), flags);
}

function withDeploymentFlags(command: Command): Command {
  const format = new Option('--format <name>', 'how to report; github prints workflow annotations');
  return withVerdictFlags(
    command
      .option('--image <glob>', 'choose by image; repeat for more', appending)
      .option('--assume <NAME[=text]>', 'a variable that the image sets; repeat for more', appending)
      .option('--assume-file <file>', 'a .env file that is built into the image; repeat for more', appending)
      .addOption(groupsOption('default,production')),
  ).addOption(format.choices(['text', 'json', 'github']).conflicts('json'));
}

export function addDeployment(program: Command): void {
  withDeploymentFlags(
    addCommand(program, 'check:compose', 'check the variables that a Compose service would get', runCompose)
      .option('-f, --file <file>', 'a Compose file, or - for standard input; repeat for more', appending)
      .option('-e, --env-file <file>', "in place of the project's .env; repeat for more", appending)
      .option('--profile <name>', 'enable a profile; repeat for more', appending)
      .option('-p, --project-name <name>', 'as for docker compose')
      .option('--project-directory <folder>', 'as for docker compose')
      .option('--service <glob>', 'the service to check; repeat for more', appending),
  );
  withDeploymentFlags(
    addCommand(program, 'check:kubernetes', 'check the variables that a container would get', runKubernetes)
      .argument('[paths...]', 'files and folders of manifests, or - for standard input')
      .option('--container <glob>', 'the container to check, as NAME or WORKLOAD/NAME; repeat for more', appending),
  );
}
