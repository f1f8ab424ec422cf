/** The tables behind a consumer's pages: registrations, clones and visitors' sessions. */
export const consumerTables = {};
