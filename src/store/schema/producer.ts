/** The producer's tables. */
export const producerTables = {};
