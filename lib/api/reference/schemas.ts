import { html } from "hono/html";

export type Html = ReturnType<typeof html>;

/** As much of JSON Schema as the page shows. */
export interface Schema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  description?: string;
  enum?: unknown[];
  const?: unknown;
  items?: Schema;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  required?: string[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
  maximum?: number;
  maxLength?: number;
  maxItems?: number;
}

export interface Field {
  name: string;
  schema: Schema;
  remark?: string | undefined;
}

/** Text in which backticks mark code. */
export function prose(text = ""): Html {
  return html`${text.split("`").map((part, index) => (index % 2 ? html`<code>${part}</code>` : part))}`;
}

const joined = (parts: (Html | string)[], separator: string) =>
  html`${parts.map((part, index) => html`${index > 0 && separator}${part}`)}`;

const partsOf = (schema: Schema) => schema.oneOf ?? schema.anyOf ?? schema.allOf ?? [];

function typeOf(schema: Schema): Html | string {
  const name = schema.$ref?.split("/").at(-1);
  if (name) return html`<a href="#${name}">${name}</a>`;
  const values = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  if (values) return values.map((value) => JSON.stringify(value)).join(" | ");
  if (schema.items) return html`${typeOf(schema.items)}[]`;
  const parts = partsOf(schema);
  if (parts.length === 0) return [schema.type ?? "any"].flat().join(" | ").replace("string", timeOr(schema));
  return joined([...new Set(parts.map(typeOf))], schema.allOf ? " & " : " | ");
}

const timeOr = ({ format }: Schema) => (format === "date-time" ? "time" : "string");

function limitOf({ maximum, maxLength, maxItems }: Schema): string {
  const most = maxItems ?? maxLength ?? maximum;
  if (most === undefined || most >= Number.MAX_SAFE_INTEGER) return "";
  return `At most ${most.toLocaleString("en")}${maxItems ? " items" : maxLength ? " characters" : ""}`;
}

export function fieldTable(fields: Field[]): Html {
  const rows = fields.map(({ name, schema, remark }) => {
    const meaning = [schema.description, limitOf(schema)].filter(Boolean).join(". ");
    return html`<div class="field">
      <dt><code>${name}</code> <span class="type">${typeOf(schema)}</span> ${remark && html`<em>${remark}</em>`}</dt>
      <dd>${prose(meaning)}${fieldsOf(schema)}</dd>
    </div>`;
  });
  return html`${rows.length > 0 && html`<dl>${rows}</dl>`}`;
}

/** The fields of every object that is written out in a schema. Named schemas are linked to instead. */
function fieldsOf(schema: Schema): Html {
  if (schema.items) return fieldsOf(schema.items);
  const fields = Object.entries(schema.properties ?? {}).map(([name, field]) => ({
    name,
    schema: field,
    remark: schema.required?.includes(name) ? undefined : "optional",
  }));
  return html`${fieldTable(fields)}${partsOf(schema).map(fieldsOf)}`;
}

export function describeSchema(schema: Schema): Html {
  return html`${!schema.properties && html`<p class="type">${typeOf(schema)}</p>`}${fieldsOf(schema)}`;
}
