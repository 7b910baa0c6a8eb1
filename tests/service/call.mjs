// node call.mjs ADDRESS METHOD < request.json: prints the error, or the response and the keys that it lost.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { lost } from "../../examples/node/echo.js";

const require = createRequire(new URL("../../examples/node/", import.meta.url));
const grpc = require("@grpc/grpc-js");
const [address, method, keepCase] = process.argv.slice(2);
const contract = require("@grpc/proto-loader").loadSync("boreplan_proto/v1/service.proto", {
  includeDirs: [fileURLToPath(new URL("../../proto", import.meta.url))],
  keepCase: keepCase === "True",
  enums: String,
});
const { BoreplanService } = grpc.loadPackageDefinition(contract).boreplan.v1;
const client = new BoreplanService(address, grpc.credentials.createInsecure());
const request = JSON.parse(readFileSync(0, "utf8"));
const finish = (error, response) => {
  const settings = (response?.design?.inputs ?? response?.summary)?.settings;
  console.log(JSON.stringify(error ? { error: error.message } : { ...response, lost: lost(request.case, settings) }));
  client.close();
};
if (method === "Simulate") {
  client.Simulate(request).on("error", finish).once("data", () => finish(null, {}));
} else {
  client[method](request, finish);
}
