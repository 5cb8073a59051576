// Prints a line for each fault of each Kubernetes manifest, by the validators generated from Kubernetes' OpenAPI schema.
const { readFileSync } = require("node:fs");
const { basename } = require("node:path");

const schemas = {
  Job: "BatchV1Job",
  NetworkPolicy: "NetworkingV1NetworkPolicy",
  PersistentVolumeClaim: "CoreV1PersistentVolumeClaim",
  Pod: "CoreV1Pod",
};

// The schema allows unknown fields. A validator reads every field that it knows, so those it leaves unread are unknown.
function watch(value, path, unread) {
  if (typeof value !== "object" || value === null) return value;
  for (const key of Object.keys(value)) {
    unread.add(`${path}/${key}`);
    value[key] = watch(value[key], `${path}/${key}`, unread);
  }
  return new Proxy(value, {
    get(target, key) {
      unread.delete(`${path}/${String(key)}`);
      return target[key];
    },
  });
}

for (const file of process.argv.slice(2)) {
  const manifest = JSON.parse(readFileSync(file, "utf8"));
  const { validate } = require(`./node_modules/kubernetes-models/_schemas/IoK8sApi${schemas[manifest.kind]}.js`);
  const unread = new Set();
  validate(watch(manifest, "", unread));
  for (const error of validate.errors ?? []) console.log(`${basename(file)}: ${error.instancePath} fails ${error.keyword}`);
  for (const path of unread) console.log(`${basename(file)}: ${path} is unknown`);
}
