const holder = document.getElementById("api-docs");
const usualWork = ["tokens", "facilities", "inventories", "materials", "components", "stacks", "sources", "devices", "usage", "controls", "estimates", "runs", "forms"];
const place = (tag) => (usualWork.includes(tag) ? usualWork.indexOf(tag) : usualWork.length);
const tagsSorter = (one, other) => place(one) - place(other) || one.localeCompare(other);

// No validator: it would send the schema's address to an outside service.
SwaggerUIBundle({ domNode: holder, url: holder.dataset.schema, docExpansion: "none", filter: true, tagsSorter, validatorUrl: null });
