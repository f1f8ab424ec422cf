// Improves the administration screens. Each of them also works without it.
import { enableDragging } from "./admin/drag.js";
import { improveForms } from "./admin/forms.js";
import { enableMovesInPlace } from "./admin/in-place.js";
import { enableLivePreview } from "./admin/live-preview.js";
import { enableLiveSearch } from "./admin/live-search.js";
import { showLocalTimes } from "./admin/times.js";

enableDragging();
enableMovesInPlace();
enableLiveSearch();
enableLivePreview();
improveForms();
showLocalTimes();
