package prorata.platform.organisation;

import java.util.Optional;
import prorata.platform.json.Json;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;

final class OrganisationTable {
    private OrganisationTable() {}

    static Optional<Organisation> find(View view) {
        return view.one(
                "SELECT * FROM organisation WHERE id = 1",
                row -> new Organisation(
                        row.text("name"),
                        row.textOrNull("address"),
                        row.textOrNull("email"),
                        row.textOrNull("currency"),
                        Json.storedOrNull(row.textOrNull("sepa"), SepaAccount.class),
                        Json.storedOrNull(row.textOrNull("ach"), AchAccount.class),
                        row.idOrNull("logo_id")));
    }

    static void save(Transaction tx, Organisation organisation) {
        tx.update(
                """
                INSERT INTO organisation (id, name, address, email, currency, sepa, ach, logo_id) VALUES (1, ?, ?, ?, ?, ?, ?, ?)
                ON CONFLICT (id) DO UPDATE SET name = excluded.name, address = excluded.address, email = excluded.email,
                    currency = excluded.currency, sepa = excluded.sepa, ach = excluded.ach, logo_id = excluded.logo_id""",
                organisation.name(),
                organisation.address(),
                organisation.email(),
                organisation.currency(),
                Json.textOrNull(organisation.sepa()),
                Json.textOrNull(organisation.ach()),
                organisation.logo());
    }

    static Optional<Logo> logo(View view, Id id) {
        return view.one(
                "SELECT * FROM logos WHERE id = ?", row -> new Logo(row.text("media_type"), row.bytes("content")), id);
    }

    static Id insertLogo(Transaction tx, Logo logo) {
        Id id = tx.nextId("logos");
        tx.update("INSERT INTO logos (id, media_type, content) VALUES (?, ?, ?)", id, logo.mediaType(), logo.content());
        return id;
    }
}
