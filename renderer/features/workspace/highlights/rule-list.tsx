import { ArrowDown, ArrowUp, Trash2 } from 'lucide-react';
import { useId, useState } from 'react';
import type { Highlight } from '../../../../shared/api/workspace-model.ts';
import { workspace } from '../../../platform/stores/workspace.ts';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { keepFocusInDialog } from '../../../ui/controls/keep-focus.ts';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import { QueryErrorMessage } from '../../search/filter/query-error-message.tsx';
import { ColourChoice, TargetChoice } from './rule-controls.tsx';
import { useRuleEditor } from './use-rule-editor.ts';

interface Props {
  rule: Highlight;
  index: number;
  isLast: boolean;
  onRename(query: string): void;
}

function Rule({ rule, index, isLast, onRename }: Props) {
  const { query, colour, words = false, disabled = false } = rule;
  const { text, error, change, input } = useRuleEditor(rule, onRename);
  const errorId = useId();
  const moveTo = (to: number): void => void workspace.change({ kind: 'moveHighlight', query, index: to });
  return (
    <li>
      <input
        type="checkbox"
        aria-label={`Apply ${query}`}
        checked={!disabled}
        onChange={() => void change({ disabled: !disabled })}
      />
      <div className="text-box rule-query" data-highlight={disabled ? undefined : colour}>
        <TextInput
          aria-label={`Query of rule ${index + 1}`}
          aria-invalid={error !== null}
          aria-describedby={error ? errorId : undefined}
          {...input}
        />
      </div>
      <TargetChoice label={`What ${query} colours`} words={words} choose={(next) => void change({ words: next })} />
      <ColourChoice label={`Colour of ${query}`} colour={colour} choose={(next) => void change({ colour: next })} />
      <span className="rule-buttons">
        <IconButton
          icon={ArrowUp}
          label={`Move ${query} up`}
          aria-disabled={index === 0}
          onClick={() => index > 0 && moveTo(index - 1)}
        />
        <IconButton
          icon={ArrowDown}
          label={`Move ${query} down`}
          aria-disabled={isLast}
          onClick={() => isLast || moveTo(index + 1)}
        />
        <IconButton
          icon={Trash2}
          label={`Remove ${query}`}
          onClick={(event) => {
            keepFocusInDialog(event);
            void workspace.change({ kind: 'removeHighlight', query });
          }}
        />
      </span>
      {error && <QueryErrorMessage id={errorId} text={text} error={error} />}
    </li>
  );
}

export function RuleList({ rules }: { rules: readonly Highlight[] }) {
  // An edited rule keeps the key of its first query, so that its row keeps the focus.
  const [keys, setKeys] = useState<ReadonlyMap<string, string>>(new Map());
  const used = new Set<string>();
  const keyed = rules.map((rule) => {
    let key = keys.get(rule.query) ?? rule.query;
    while (used.has(key)) key += '\n';
    used.add(key);
    return { rule, key };
  });
  return (
    <ul className="saved-list rule-list">
      {keyed.map(({ rule, key }, index) => (
        <Rule
          key={key}
          rule={rule}
          index={index}
          isLast={index === rules.length - 1}
          onRename={(query) => setKeys((old) => new Map(old).set(query, key))}
        />
      ))}
    </ul>
  );
}
