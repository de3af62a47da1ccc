import type { Command } from 'commander';

export function addDeployment(program: Command): void {
  void program;
}
