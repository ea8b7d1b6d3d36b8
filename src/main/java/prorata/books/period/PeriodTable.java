package prorata.books.period;

import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import prorata.platform.json.Json;
import prorata.platform.organisation.Organisation;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Sha256;
import prorata.refusal.Refusal;

final class PeriodTable {
    private PeriodTable() {}

    static void insert(Transaction tx, Id id, String name, Name principal) {
        tx.defer(
                "INSERT INTO periods (id, name, principal, created_at, statements, totals, digest) VALUES (?, ?, ?, ?, 0, ?, ?)",
                id,
                name,
                principal,
                tx.now(),
                Json.text(new StoredPeriod.Totals(new TreeMap<>(), new TreeMap<>())),
                Hash.ZERO);
    }

    /** The digest begins with all that a statement's lines and letterhead depend on. */
    static void cutOff(Transaction tx, Id id, Cutoff cutoff, @Nullable Organisation sender) {
        String cutoffJson = Json.text(cutoff);
        String senderJson = Json.textOrNull(sender);
        tx.update(
                "UPDATE periods SET cutoff = ?, sender = ?, digest = ?, failure = NULL WHERE id = ?",
                cutoffJson,
                senderJson,
                new Sha256().text(cutoffJson).text(senderJson).finish(),
                id);
    }

    static void addStatements(
            Transaction tx, Id id, String lastPayee, int added, StoredPeriod.Totals totals, Hash digest) {
        tx.update(
                "UPDATE periods SET last_payee = ?, statements = statements + ?, totals = ?, digest = ?, failure = NULL WHERE id = ?",
                lastPayee,
                added,
                Json.text(totals),
                digest,
                id);
    }

    static void markClosed(Transaction tx, Id id) {
        tx.update("UPDATE periods SET closed_at = ?, failure = NULL WHERE id = ?", tx.now(), id);
    }

    static void noteFailure(Transaction tx, String failure) {
        tx.update("UPDATE periods SET failure = ? WHERE closed_at IS NULL", failure);
    }

    static StoredPeriod get(View view, Id id) {
        return view.one("SELECT * FROM periods WHERE id = ?", PeriodTable::read, id)
                .orElseThrow(() -> Refusal.notFound("period", id));
    }

    static boolean hasName(View view, String name) {
        return view.exists("SELECT 1 FROM periods WHERE name = ?", name);
    }

    /** Only the newest can be. */
    static Optional<StoredPeriod> closing(View view) {
        return view.one(
                "SELECT * FROM periods WHERE id = (SELECT MAX(id) FROM periods) AND closed_at IS NULL",
                PeriodTable::read);
    }

    static Optional<StoredPeriod> lastCutOff(View view) {
        return view.one("SELECT * FROM periods WHERE cutoff IS NOT NULL ORDER BY id DESC LIMIT 1", PeriodTable::read);
    }

    static Page<StoredPeriod> page(View view, Paging paging) {
        return new Select("SELECT * FROM periods").pageById(view, paging, PeriodTable::read);
    }

    private static StoredPeriod read(Row row) {

        return new StoredPeriod(
                row.id("id"),
                row.text("name"),
                row.name("principal"),
                Json.storedOrNull(row.textOrNull("cutoff"), Cutoff.class),
                Json.storedOrNull(row.textOrNull("sender"), Organisation.class),
                row.textOrNull("last_payee"),
                row.number("statements"),
                Json.stored(row.text("totals"), StoredPeriod.Totals.class),
                row.hash("digest"),
                row.textOrNull("failure"),
                row.timeOrNull("closed_at") != null);
    }
}
