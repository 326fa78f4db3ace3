const holder = document.getElementById("api-docs");
// No validator: it would send the schema's address to an outside service.
SwaggerUIBundle({ domNode: holder, url: holder.dataset.schema, docExpansion: "none", filter: true, tagsSorter: "alpha", validatorUrl: null });
