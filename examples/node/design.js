// Designs a field through a running `boreplan serve`, knowing only the .proto files.
//   npm install && node design.js [HOST:PORT]
import { fileURLToPath } from "node:url";
import grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { lost } from "./echo.js";

const contract = loadSync("boreplan_proto/v1/service.proto", {
  includeDirs: [fileURLToPath(new URL("../../proto", import.meta.url))],
  keepCase: true, // or every key with an underscore is dropped
  enums: String,
  defaults: true,
});
const { BoreplanService } = grpc.loadPackageDefinition(contract).boreplan.v1;

// A synthetic year: heat is extracted in winter, and a little is injected in summer.
const extraction_w = Array.from({ length: 8760 }, (_, hour) => 8e3 + 20e3 * Math.cos((2 * Math.PI * hour) / 8760));
// A point is {x, y}, never [x, y].
const corners = [[0, 0], [40, 0], [40, 15], [15, 15], [15, 30], [0, 30]].map(([x, y]) => ({ x, y }));
const request = {
  case: {
    site: { boundary: [{ corners }], setback_m: 2 },
    field: { count: 10, min_length_m: 40, max_length_m: 250 },
    ground: { conductivity_w_mk: 2.2, heat_capacity_j_m3k: 2.3e6, temperature_c: 11 },
    borehole: { diameter_m: 0.15, effective_resistance_mk_w: 0.1 },
    // An enum takes its full name; all but placement, side and solver take the case file's word too.
    fluid: { name: "ethylene_glycol", concentration_percent: 25, flow_per_borehole_kg_s: 0.4 },
    load: { extraction_w },
    limits: { min_c: -3, max_c: 30, applies_to: "inlet" },
    simulation: { boundary_condition: "BOUNDARY_CONDITION_UNIFORM_WALL_TEMPERATURE" },
    neighbours: [{ positions: [{ x: 48, y: 5 }], length_m: 100, load: { extraction_w: Array(8760).fill(1500) } }],
  },
};

const client = new BoreplanService(process.argv[2] ?? "127.0.0.1:50051", grpc.credentials.createInsecure());
try {
  const events = client.DesignWithProgress(request, { deadline: Date.now() + 60_000 });
  for await (const { progress, design } of events) {
    if (progress) {
      console.error(progress.message);
    } else {
      const keys = lost(request.case, design.inputs.settings);
      if (keys.length) throw new Error(`These keys did not arrive as they were sent: ${keys.join(", ")}`);
      const { status, length_m, total_length_m, positions, warnings, advice } = design;
      console.log(JSON.stringify({ status, length_m, total_length_m, positions, warnings, advice }, null, 2));
      process.exitCode = status === "DESIGN_STATUS_OPTIMAL" ? 0 : 3;
    }
  }
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  client.close();
}
