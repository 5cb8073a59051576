// Prints the Authorization header that the AWS SDK gives a request to Bedrock. The SDK is among Pi's packages.
// Arguments: a file with the request, the key's id, the secret key and the region.
const { readFileSync } = require("node:fs");
const { SignatureV4 } = require("../../../agent-clis/node_modules/@smithy/signature-v4");
const { Hash } = require("../../../agent-clis/node_modules/@smithy/core/dist-cjs/submodules/serde");

const [file, accessKeyId, secretAccessKey, region] = process.argv.slice(2);
const { Target: path, Headers: headers, Body: body } = JSON.parse(readFileSync(file, "utf8"));
const signer = new SignatureV4({
  service: "bedrock",
  region,
  credentials: { accessKeyId, secretAccessKey, sessionToken: headers["x-amz-security-token"] },
  sha256: Hash.bind(null, "sha256"),
  applyChecksum: false,
});
const signingDate = new Date(headers["x-amz-date"].replace(/(....)(..)(.....)(..)/, "$1-$2-$3:$4:"));

signer
  .sign({ method: "POST", path, headers: { host: headers.host }, body }, { signingDate })
  .then((signed) => console.log(signed.headers.authorization));
