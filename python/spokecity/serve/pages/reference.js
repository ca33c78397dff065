// The REST interface, from its own OpenAPI description.

import { api, root } from "./api.js";
import { card, h, table } from "./dom.js";

export async function referencePage() {
  const { paths, components } = await api("GET", "/openapi.json");
  const resolved = (schema) => components.schemas[schema?.$ref?.split("/").pop()] ?? schema;

  function row([path, method, { summary, description, parameters = [], requestBody }]) {
    const body = resolved(Object.values(requestBody?.content ?? {})[0]?.schema);
    const names = [
      ...parameters.filter((parameter) => parameter.in === "query").map(({ name }) => name),
      ...Object.keys(body?.properties ?? {}),
    ];
    return [
      h(`span.badge.${method}`, method.toUpperCase()),
      h("code", path.slice(root.length)),
      [h("strong", summary), h("small", description)],
      h("small", names.join(", ")),
    ];
  }

  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map((entry) => [path, ...entry]),
  );
  const section = (tag) => {
    const own = routes.filter(([, , { tags }]) => tags[0] === tag);
    return card(tag, table(["Method", "Path", "Does", "Takes"], own.map(row)));
  };
  const schema = h("a", { href: `${root}/openapi.json` }, "openapi.json");
  return [
    h("h1", "REST interface"),
    h("p.lead", "Make a token on your profile. ", schema, " has every field."),
    h(
      "div.stack.reference",
      h("pre", `curl -H "Authorization: Bearer $TOKEN" ${location.origin}${root}/cities`),
      [...new Set(routes.map(([, , { tags }]) => tags[0]))].map(section),
    ),
  ];
}
