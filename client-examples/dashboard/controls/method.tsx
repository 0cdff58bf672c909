import { type ReactNode, useState } from 'react';
import { ForecastDefaultsDocument } from '../api/generated.js';
import { useQuery } from '../api/use-query.js';
import { precise } from '../charts/format.js';
import { navigate } from '../state/address.js';
import { type MethodInfo, type Population, suits, useCatalog } from '../state/catalog.js';
import { assumptionFields, NO_OPTIONS, type OptionField, optionFields } from '../state/options.js';
import { useSelection } from '../state/selection.js';
import { type Choice, ChoiceField, choicesOf, Group, ListField, Select } from './fields.js';
import { NumberField } from './typed.js';
import { PopulationListField } from './populations.js';

export const methodChoices = (methods: MethodInfo[], populations: Population[]): Choice[] =>
  methods.map((each) => {
    const disabled = !suits(each, populations);
    return { value: each.method, label: each.name + (disabled ? ' (needs death counts)' : ''), disabled };
  });

function Option({ name, field }: { name: string; field: OptionField }) {
  const { methods } = useCatalog();
  const { address, population, method } = useSelection();
  const named = { name, label: field.label };
  const list = (choices: Choice[]) => (
    <ListField {...named} choices={choices} chosen={address.list(name) ?? []} optional />
  );
  switch (field.kind) {
    case 'number':
      return <NumberField {...named} step={field.step} fallback="The method’s default" />;
    case 'percent':
      // AssumptionControls shows these outside the fold.
      return null;
    case 'choices':
      return list(choicesOf(field.choices));
    case 'populations':
      return (
        <PopulationListField {...named} chosen={address.list(name) ?? []} except={[population.id]} optional />
      );
    case 'methods':
      return list(
        methodChoices(
          methods.filter((each) => each !== method),
          [population],
        ),
      );
    default:
      return <ChoiceField {...named} labels={field.choices} />;
  }
}

/** The shock's persistence and the long-term improvement, with the server's own defaults in grey. */
export function AssumptionControls({ methods }: { methods: MethodInfo[] }): ReactNode {
  const { country, sex, stratum } = useSelection().population;
  const { method } = methods.find((each) => assumptionFields([each]).length > 0) ?? {};
  const { data } = useQuery(
    ForecastDefaultsDocument,
    method && { country: country.code, sex, stratum, method },
  );
  const defaults = data?.population?.series.model.forecast.settings;
  return assumptionFields(methods).map(([name, field]) => {
    const share = defaults?.find((each) => each.name === name)?.value;
    const fallback = share === undefined ? 'The method’s default' : precise(100 * Number(share));
    return (
      field.kind === 'percent' && (
        <NumberField
          key={name}
          name={name}
          label={field.label}
          min={field.min}
          max={field.max}
          step={field.step}
          fallback={fallback}
        />
      )
    );
  });
}

export function MethodControls({ children }: { children?: ReactNode }): ReactNode {
  const { methods } = useCatalog();
  const { population, method, model, forecastOptions } = useSelection();
  const [startsOpen] = useState(Boolean(model.options ?? forecastOptions));
  return (
    <Group legend="Forecast">
      <Select
        label="Method"
        value={method.method}
        choices={methodChoices(methods, [population])}
        onChange={(next) => navigate({ ...NO_OPTIONS, method: next })}
      />
      {children}
      <AssumptionControls methods={[method]} />
      <details open={startsOpen}>
        <summary>Options of the method</summary>
        {optionFields(method).map(([name, field]) => (
          <Option key={name} name={name} field={field} />
        ))}
      </details>
    </Group>
  );
}
