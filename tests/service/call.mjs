// node call.mjs ADDRESS: for each line of [method, keepCase, request], prints the error, or the response and
// the keys that it lost.
import { createRequire } from "node:module";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { lost } from "../../examples/node/echo.js";

const require = createRequire(new URL("../../examples/node/", import.meta.url));
const grpc = require("@grpc/grpc-js");

function connect(keepCase) {
  const contract = require("@grpc/proto-loader").loadSync("boreplan_proto/v1/service.proto", {
    includeDirs: [fileURLToPath(new URL("../../proto", import.meta.url))],
    keepCase,
    enums: String,
  });
  const { BoreplanService } = grpc.loadPackageDefinition(contract).boreplan.v1;
  return new BoreplanService(process.argv[2], grpc.credentials.createInsecure());
}

const clients = { true: connect(true), false: connect(false) };
for await (const line of createInterface({ input: process.stdin })) {
  const [method, keepCase, request] = JSON.parse(line);
  const [client, options] = [clients[keepCase], { deadline: Date.now() + 100_000 }];
  const [error, response] = await new Promise((resolve) => {
    const finish = (...outcome) => resolve(outcome);
    if (method === "Simulate") {
      client.Simulate(request, options).on("error", finish).once("data", () => finish(null, {}));
    } else {
      client[method](request, options, finish);
    }
  });
  const settings = (response?.design?.inputs ?? response?.summary)?.settings;
  console.log(JSON.stringify(error ? { error: error.message } : { ...response, lost: lost(request.case, settings) }));
}
Object.values(clients).forEach((client) => client.close());
