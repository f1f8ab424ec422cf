// The screens that list, preview and place portlets.
export { portletList } from "./cards.js";
export { placePortlet } from "./place.js";
export { enterPreview, servePreview } from "./preview.js";
export { showRepository } from "./repository.js";
