import { html, raw } from "hono/html";
import { groupBy } from "../../core/collections.ts";
import { describeSchema, fieldTable, type Html, prose, type Schema } from "./schemas.ts";
import { STYLE } from "./style.ts";

type Content = Record<string, { schema: Schema }>;

interface Operation {
  operationId: string;
  tags: string[];
  summary: string;
  description?: string;
  "x-permission": string;
  "x-unscoped"?: true;
  parameters?: { name: string; in: string; required?: boolean; schema: Schema }[];
  requestBody?: { content: Content };
  responses: Record<string, { description: string; content?: Content }>;
}

interface Document {
  info: { version: string };
  servers: [{ url: string }];
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema> };
}

const INTRODUCTION =
  "Send `Authorization: Bearer TOKEN`; `tome token create` makes one. Lists answer `{items, nextCursor}` and take " +
  "`limit` and `cursor`. Times are ISO 8601. An error is `application/problem+json`:";

function describeContent(content: Content = {}): Html {
  return html`${Object.entries(content).map(([type, { schema }]) =>
    schema.format === "binary" ? html`<p class="type">${type}</p>` : describeSchema(schema),
  )}`;
}

function describeOperation(method: string, path: string, operation: Operation): Html {
  const { operationId, summary, description, parameters = [], requestBody } = operation;
  const { default: _errors, ...answers } = operation.responses;
  const permission = operation["x-permission"];
  const needs = permission === "public" ? "no sign-in" : permission + (operation["x-unscoped"] ? ", no scope" : "");
  const fields = parameters.map((field) => ({ ...field, remark: field.in + (field.required ? "" : ", optional") }));
  return html`<article id="${operationId}">
    <h3><a href="#${operationId}">${summary}</a> <span class="needs">${needs}</span></h3>
    <p class="route"><b>${method.toUpperCase()}</b> ${path}</p>
    ${description && html`<p>${prose(description)}</p>`}
    ${fields.length > 0 && html`<h4>Parameters</h4>${fieldTable(fields)}`}
    ${requestBody && html`<h4>Body</h4>${describeContent(requestBody.content)}`}
    ${Object.entries(answers).map(([status, { content }]) => html`<h4>Answer ${status}</h4>${describeContent(content)}`)}
  </article>`;
}

/** The OpenAPI document as one page, which has no script and fetches nothing. */
export async function referencePage(openApi: object): Promise<string> {
  const { info, servers, paths, components } = openApi as Document;
  const base = servers[0].url.replace(/\/$/, "");
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ method, path: base + path, operation })),
  );
  const groups = [...groupBy(operations, ({ operation }) => operation.tags[0])];
  const links = groups.map(
    ([tag, members]) =>
      html`<a class="group" href="#${tag}">${tag}</a>${members.map(
        ({ operation }) => html`<a href="#${operation.operationId}">${operation.summary}</a>`,
      )}`,
  );
  const sections = groups.map(
    ([tag, members]) =>
      html`<h2 id="${tag}">${tag}</h2>${members.map(({ method, path, operation }) => describeOperation(method, path, operation))}`,
  );
  const objects = Object.entries(components.schemas).map(
    ([name, schema]) => html`<article id="${name}"><h3>${name}</h3>${describeSchema(schema)}</article>`,
  );
  const page = await html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>API reference · Tome</title>
        <link rel="icon" href="data:," />
        <style>${raw(STYLE)}</style>
      </head>
      <body>
        <main>
          <h1>Tome API <span class="needs">${info.version}</span></h1>
          <p>${prose(INTRODUCTION)} <a href="#Problem">Problem</a>.</p>
          <p><a href="${base}/api/v1/openapi.json">openapi.json</a> · <a href="${base}/">Dashboard</a></p>
          ${sections}
          <h2 id="objects">objects</h2>
          ${objects}
        </main>
        <nav aria-label="Routes">${links}<a class="group" href="#objects">objects</a></nav>
      </body>
    </html>`;
  return page.toString();
}
