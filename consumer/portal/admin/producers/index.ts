// The screens that register, edit and remove producers.
export { confirmReregistration, removeProducer } from "./confirm.js";
export { reconnect, setDisabled, showProducer } from "./details.js";
export { editProducer } from "./edit.js";
export { listProducers } from "./list.js";
export { registerProducer, showRegistered } from "./register.js";
