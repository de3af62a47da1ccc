import { type Issue, SourceError } from '../index.js';
import { UsageError } from '../internal.js';
import type { ConfigFlag } from '../project/index.js';
import { EXIT_BAD_CONFIG, EXIT_USAGE } from '../cli/exit.js';
import { printError } from '../cli/output.js';
import { loadConfigIn } from './config.js';
import { groupSlips, productionGroups } from './groups.js';
import { Judge, type Judgement } from './judge.js';
import { type Note, warning, withRemark } from './notes.js';
import { report, type ReportFlags, type Verdict } from './report.js';
import { select, type Selectors } from './select.js';
import { withImage } from './source.js';
import { type Container, type Deployment, type Layer, type Target, valueIn } from './target.js';

export interface DeploymentFlags extends ConfigFlag, ReportFlags {
  readonly groups?: string;
  readonly strict?: boolean;
  readonly assume?: readonly string[];
}

type Judging = (container: Container, target: Target, notes: readonly Note[]) => Judgement;

function assumedBy({ assume = [] }: DeploymentFlags): Layer {
  return new Map(
    assume.map((given) => {
      const [name = '', text] = given.split(/=(.*)/s, 2);
      if (!/^\S+$/.test(name)) throw new UsageError('--assume takes NAME or NAME=text.');
      return [name, text === undefined ? { unknown: '--assume says that the image sets it' } : { text, assumed: true }];
    }),
  );
}

/** What is left to say when a file cannot be read. */
function failure(error: unknown): Judgement {
  if (!(error instanceof SourceError)) throw error;
  return { issues: error.issues, warnings: [], unknown: new Map(), checked: 0 };
}

/** A module loads once, so what the config read as it loaded stays as the first container had it. */
async function judgeFor(first: Container, flags: DeploymentFlags): Promise<Judging> {
  const config = await loadConfigIn(first, flags);
  const { schema, readAtLoad } = config;
  const judge = new Judge(config);
  return (container, { place }, notes) => {
    const differing = readAtLoad.find((name) => valueIn(container, name)?.text !== valueIn(first, name)?.text);
    const problem = 'is read as the config loads, and was read from another target';
    const stale = differing ? [{ ...warning(place, problem, 'Check this one by itself'), variable: differing }] : [];
    const chosen = valueIn(container, 'ENVISH_GROUPS');
    const groups = flags.groups ?? productionGroups(schema, chosen?.text);
    return judge.judge(container, groups, [...notes, ...stale, ...groupSlips(schema, chosen)], place);
  };
}

function renderedFrom(issue: Issue, template: string | undefined): Issue {
  return template === undefined ? issue : withRemark(issue, `It was rendered from ${template}`);
}

async function verdictsOn(
  targets: readonly Target[],
  deployment: Deployment,
  flags: DeploymentFlags,
): Promise<Verdict[]> {
  const assumed = assumedBy(flags);
  const withTemplate = (issue: Issue): Issue => renderedFrom(issue, deployment.templateOf?.(issue));
  const verdicts: Verdict[] = [];
  let judging: Judging | undefined;
  for (const target of targets) {
    let judgement: Judgement;
    try {
      const container = withImage(target.resolve(), assumed);
      judging ??= await judgeFor(container, flags);
      judgement = judging(container, target, deployment.notes);
    } catch (error) {
      judgement = failure(error);
    }
    const [issues, warnings] = [judgement.issues.map(withTemplate), judgement.warnings.map(withTemplate)];
    const ok = issues.length === 0 && !(flags.strict && warnings.length > 0);
    verdicts.push({ ...judgement, name: target.name, place: target.place, ok, issues, warnings });
  }
  return verdicts;
}

export async function checkDeployment(
  reading: Promise<Deployment>,
  selectors: Selectors,
  flags: DeploymentFlags,
): Promise<number> {
  const deployment = await reading.catch(failure);
  let verdicts: Verdict[];
  if ('targets' in deployment) {
    const targets = select(deployment.targets, selectors);
    if ('refusal' in targets) {
      printError(targets.refusal);
      return EXIT_USAGE;
    }
    verdicts = await verdictsOn(targets, deployment, flags);
  } else {
    // No target is known, so the file stands for them.
    const { file = '', line } = deployment.issues[0] ?? {};
    verdicts = [{ ...deployment, name: file, place: { file, line }, ok: false }];
  }
  report(verdicts, flags);
  return verdicts.every(({ ok }) => ok) ? 0 : EXIT_BAD_CONFIG;
}
