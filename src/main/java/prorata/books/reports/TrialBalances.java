package prorata.books.reports;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Timeline;
import prorata.money.Asset;
import prorata.platform.csv.CsvOutput;
import prorata.platform.store.Row;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/** Every balance that is not zero, as a debit or a credit. The two columns have the same total in each asset. */
@Service
public class TrialBalances {
    /** The pair of bounds on the account, in place of an equality, keeps PostgreSQL on the index of accounts. */
    private static final String BALANCES = """
            SELECT name, asset, (SELECT p.balance FROM postings p WHERE (p.account_id, p.entry_id) <= (a.id, ?)
                AND p.account_id >= a.id ORDER BY p.account_id DESC, p.entry_id DESC, p.position DESC LIMIT 1) AS balance
            FROM accounts a WHERE (name, asset) > (?, ?) ORDER BY name, asset LIMIT ?""";

    /**
     * Money that an account holds is owed to somebody, so a balance above zero is a credit.
     *
     * @param account null for an asset's total, since any name could be somebody's
     */
    private record Line(
            @Nullable String account, String asset, BigDecimal debit, BigDecimal credit, BigDecimal balance) {
        void addTo(Map<String, Line> totals) {
            totals.merge(asset, new Line(null, asset, debit, credit, balance), Line::plus);
        }

        private Line plus(Line other) {
            return new Line(
                    account, asset, debit.add(other.debit), credit.add(other.credit), balance.add(other.balance));
        }
    }

    private record Heading(@Nullable Instant asOf, Id lastEntry) {}

    private final Store store;
    private final Assets assets;
    private final Journal journal;

    TrialBalances(Store store, Assets assets, Journal journal) {
        this.store = store;
        this.assets = assets;
        this.journal = journal;
    }

    /** @param asOf counts only the entries recorded by then */
    public Document document(@Nullable String asset, @Nullable Instant asOf, ReportFormat format) {
        ReportFilter filter = new ReportFilter(asset, null, null);
        Heading heading = store.read(view -> {
            filter.requireKnownAsset(view, assets);
            return new Heading(asOf, asOf == null ? journal.head(view).id() : Timeline.lastRecordedBy(view, asOf));
        });
        Document.Body body = switch (format) {
            case JSON -> out -> writeJson(heading, lines(heading, filter), out);
            case CSV -> out -> writeCsv(lines(heading, filter), out);
            case HTML, HLEDGER -> throw format.notFor("the trial balance", "json or csv");
        };
        return new Document("trial-balance", format, heading.lastEntry(), body);
    }

    private static void writeJson(Heading heading, Stream<Line> lines, OutputStream out) throws IOException {
        Map<String, Line> totals = new TreeMap<>();
        new JsonObjectOutput(out, heading)
                .array("accounts", lines.peek(line -> line.addTo(totals)))
                .array("totals", totals.values().stream())
                .end();
    }

    private static void writeCsv(Stream<Line> lines, OutputStream out) {
        Map<String, Line> totals = new TreeMap<>();
        CsvOutput csv = new CsvOutput(out, "account", "asset", "debit", "credit", "balance");
        Consumer<Line> write =
                line -> csv.row(line.account(), line.asset(), line.debit(), line.credit(), line.balance());
        lines.peek(line -> line.addTo(totals)).forEach(write);
        totals.values().forEach(write);
        csv.flush();
    }

    private Stream<Line> lines(Heading heading, ReportFilter filter) {
        return store.walk((view, paging) -> {
                    List<String> after = paging.after().isEmpty() ? List.of("", "") : paging.after();
                    List<Line> lines = view.list(
                            BALANCES,
                            row -> read(view, row),
                            heading.lastEntry(),
                            after.get(0),
                            after.get(1),
                            paging.limit() + 1);
                    return paging.page(lines, last -> List.of(requireNonNull(last.account()), last.asset()));
                })
                .filter(line -> line.balance().signum() != 0 && filter.covers(line.asset()));
    }

    private Line read(View view, Row row) {
        Asset asset = assets.get(view, row.text("asset"));
        long units = requireNonNullElse(row.numberOrNull("balance"), 0L);
        return new Line(
                row.text("name"),
                asset.code(),
                asset.amount(Math.max(0, -units)),
                asset.amount(Math.max(0, units)),
                asset.amount(units));
    }
}
