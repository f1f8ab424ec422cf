// The resource pipeline.
export { ResourceOperation } from "./by-operation.js";
export { ResourceProxy } from "./by-proxy.js";
export { ResourceServer } from "./serve-resource.js";
