/** The portal's own tables: people, and what administrators set up. */
export const portalTables = {};
