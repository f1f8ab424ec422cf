import type { Store } from "../../../src/store/store.js";
import type { RegistrationStorage, StoredRegistration } from "../../client/remote/registration-storage.js";

/** Keeps the registration with the producer of this name in the database. */
export function registrationStorageFor(store: Store, producer: string): RegistrationStorage {
  const { db } = store;
  return {
    async load() {
      const query = db.selectFrom("consumer_registrations").select("data").where("producer", "=", producer);
      const row = await query.executeTakeFirst();
      return row && (JSON.parse(row.data) as StoredRegistration);
    },
    async save(registration) {
      if (!registration) {
        await db.deleteFrom("consumer_registrations").where("producer", "=", producer).execute();
        return;
      }
      const data = JSON.stringify(registration);
      await db
        .insertInto("consumer_registrations")
        .values({ producer, data })
        .onConflict((conflict) => conflict.column("producer").doUpdateSet({ data }))
        .execute();
    },
    exclusively: (work) => store.lock(`consumer registration ${producer}`, work),
    async hasClones() {
      const query = db.selectFrom("customisations").select("page").where("producer", "=", producer);
      return (await query.where("handle", "is not", null).limit(1).executeTakeFirst()) !== undefined;
    },
    async unregisteredClone() {
      const row = await db
        .selectFrom("customisations")
        .select(["handle", "state"])
        .where("producer", "=", producer)
        .where("registration", "=", "")
        .orderBy("version", "desc")
        .limit(1)
        .executeTakeFirst();
      return row?.handle ? { portletHandle: row.handle, portletState: row.state ?? undefined } : undefined;
    },
  };
}
