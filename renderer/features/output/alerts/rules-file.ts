import type { AlertSpec, RuleRequest } from '../../../../shared/api/alert-model.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { writeClipboard } from '../../../platform/clipboard.ts';
import { engine, host } from '../../../platform/engine/connection.ts';
import { notify } from '../../../platform/stores/notices.ts';

type Rules = readonly { tab: Tab; spec: AlertSpec }[];

const ruleRequests = (rules: Rules): RuleRequest[] => rules.map(({ tab, spec }) => ({ ...spec, files: tab.files }));

export async function copyRules(rules: Rules): Promise<void> {
  await writeClipboard(await engine.call('draftRules', { rules: ruleRequests(rules) }));
}

export async function saveRules(rules: Rules): Promise<void> {
  const requests = ruleRequests(rules);
  // Validate first, so that the user is not asked for a path when the rules cannot be written.
  await engine.call('draftRules', { rules: requests });
  const target = await host.chooseSaveTarget('kerf-rules.yaml');
  if (!target) return;
  await engine.call('saveRules', { rules: requests, path: target.path });
  await target.deliver();
  notify(`Saved ${target.label}. Run it with kerf watch.`);
}
