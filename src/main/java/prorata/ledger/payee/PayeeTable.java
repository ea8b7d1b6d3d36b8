package prorata.ledger.payee;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.money.Asset;
import prorata.platform.json.Json;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.platform.value.Search;
import prorata.platform.value.Words;

final class PayeeTable {
    record Key(Name payee, String asset) {}

    record Turnover(long inflow, long outflow) {}

    private PayeeTable() {}

    static Optional<Profile> find(View view, Name id) {
        return view.one("SELECT * FROM payees WHERE id = ?", PayeeTable::read, id);
    }

    static Page<Profile> page(View view, @Nullable String search, Paging paging) {

        return new Select("SELECT * FROM payees")
                .where(Search.CONDITION, Search.pattern(search))
                .page(view, paging, PayeeTable::read, Select.Key.text("id"));
    }

    static Page<Profile> withoutEmail(View view, Paging paging) {
        return new Select("SELECT * FROM payees")
                .where("email IS NULL AND merged_into IS NULL")
                .where("house = ?", false)
                .page(view, paging, PayeeTable::read, Select.Key.text("id"));
    }

    static List<RailUse> railUses(View view, Asset asset) {
        // The rail bank comes first, since its fields may have any name and value.
        String rail = Stream.concat(Stream.of(Rail.BANK), Stream.of(Rail.values()))
                .distinct()
                .map(each -> "WHEN y.pay_to LIKE '%%\"rail\":\"%1$s\"%%' THEN '%1$s'".formatted(Words.of(each)))
                .collect(Collectors.joining(" ", "CASE ", " END"));
        return view.list(
                "SELECT " + rail + """
                         AS rail, COUNT(*) AS payees, COUNT(a.name) AS payable FROM payees y
                        LEFT JOIN accounts a ON a.name = 'payees:' || y.id || ':available' AND a.asset = ? AND a.balance >= ?
                        WHERE (y.pay_to IS NOT NULL OR y.destination IS NOT NULL) AND y.merged_into IS NULL AND y.house = 0 AND y.frozen = 0
                        GROUP BY 1""",
                row -> new RailUse(
                        row.textOrNull("rail") == null ? null : row.word("rail", Rail.class),
                        row.number("payees"),
                        row.number("payable")),
                asset.code(),
                asset.payoutStep());
    }

    static void save(Transaction tx, Profile payee) {
        tx.defer(
                """
                INSERT INTO payees (id, name, email, house, destination, pay_to, frozen, metadata, merged_into, search_text, created_at)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
                ON CONFLICT (id) DO UPDATE SET name = excluded.name, email = excluded.email, house = excluded.house,
                    destination = excluded.destination, pay_to = excluded.pay_to, frozen = excluded.frozen,
                    metadata = excluded.metadata, merged_into = excluded.merged_into, search_text = excluded.search_text""",
                payee.id(),
                payee.name(),
                payee.email(),
                payee.house(),
                payee.destination(),
                Json.textOrNull(payee.payTo()),
                payee.frozen(),
                payee.metadata(),
                payee.mergedInto(),
                Search.fold(payee.name() == null ? payee.id().value() : payee.id() + "\n" + payee.name()),
                payee.createdAt());
    }

    static Map<Key, Long> paidOut(View view, List<Name> payees) {
        return view
                .listIn(
                        "SELECT * FROM paid_out WHERE payee IN (?)",
                        row -> Map.entry(new Key(row.name("payee"), row.text("asset")), row.number("amount")),
                        payees)
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    /** Those whose last completed payout went to another destination than they have now. */
    static Set<Name> withChangedDestination(View view, List<Name> payees) {
        return Set.copyOf(view.listIn(
                "SELECT id FROM payees y WHERE id IN (?) AND " + Payees.destinationDiffers("y.id", "y"),
                row -> row.name("id"),
                payees));
    }

    static Optional<Recipient> lastPaid(View view, Name payee) {
        return view.one(
                "SELECT payee_name, destination, pay_to FROM payouts WHERE payee = ? AND state = 'completed' ORDER BY updated_at DESC, id DESC LIMIT 1",
                Recipient::read,
                payee);
    }

    static void addPaidOut(Transaction tx, Name payee, Asset asset, long units) {
        long before = tx.one(
                        "SELECT amount FROM paid_out WHERE payee = ? AND asset = ?",
                        row -> row.number("amount"),
                        payee,
                        asset.code())
                .orElse(0L);
        tx.update(
                "INSERT INTO paid_out (payee, asset, amount) VALUES (?, ?, ?) ON CONFLICT (payee, asset) DO UPDATE SET amount = excluded.amount",
                payee,
                asset.code(),
                asset.add("The payee's total paid out", before, units));
    }

    static Turnover turnover(View view, String asset) {
        return view.one(
                        "SELECT * FROM turnover WHERE asset = ?",
                        row -> new Turnover(row.number("inflow"), row.number("outflow")),
                        asset)
                .orElse(new Turnover(0, 0));
    }

    static void saveTurnover(Transaction tx, String asset, Turnover total) {
        tx.defer("""
                INSERT INTO turnover (asset, inflow, outflow) VALUES (?, ?, ?)
                ON CONFLICT (asset) DO UPDATE SET inflow = excluded.inflow, outflow = excluded.outflow""", asset, total.inflow(), total.outflow());
    }

    private static Profile read(Row row) {
        return new Profile(
                row.name("id"),
                row.textOrNull("name"),
                row.textOrNull("email"),
                row.flag("house"),
                row.textOrNull("destination"),
                Json.storedOrNull(row.textOrNull("pay_to"), PayTo.class),
                row.flag("frozen"),
                row.metadataOrNull("metadata"),
                row.nameOrNull("merged_into"),
                row.time("created_at"));
    }
}
