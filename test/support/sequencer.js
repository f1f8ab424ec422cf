import Sequencer from "@jest/test-sequencer";

const SLOW = /[\\/]test[\\/](operations|old-portlets|admin|interop)[\\/]/;

/**
 * Starts the slow folders first, so that the workers end together. On a fresh clone Jest has no times to go by, and
 * would leave a short file that starts many servers until last.
 */
export default class SlowFirst extends Sequencer {
  sort(tests) {
    return super.sort(tests).sort((a, b) => SLOW.test(b.path) - SLOW.test(a.path));
  }
}
