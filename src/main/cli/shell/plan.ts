import type { Plan } from '../../../engine';
import { warningsOf } from '../../../engine/run';
import { planFile } from '../../formats/experiment-file';
import { say } from './output';

/** Reads an experiment file, and says how its tables were read and what may go wrong. */
export async function readPlan(file: string): Promise<Plan> {
  const plan = await planFile(file);
  for (const note of plan.notes) say(`Note: ${note}`);
  for (const warning of warningsOf(plan)) say(`Warning: ${warning}`);
  return plan;
}
