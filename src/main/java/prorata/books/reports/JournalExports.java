package prorata.books.reports;

import java.io.OutputStream;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Origin;
import prorata.platform.csv.CsvOutput;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.web.DownloadTurns;

/** The journal in the order of its chain, up to the entry that was the newest when it was asked for. */
@Service
public class JournalExports {
    /** Few, since one entry can have over a thousand postings. */
    private static final int ENTRIES_PER_READ = 128;

    /** Each holds up to 20,000 postings for as long as its reader takes over them. */
    private static final int AT_ONCE = 4;

    private static final String ACCOUNTS = """
            SELECT DISTINCT name FROM accounts a WHERE name > ?
            AND (SELECT MIN(p.entry_id) FROM postings p WHERE p.account_id = a.id) <= ? ORDER BY name LIMIT ?""";

    private record Heading(
            @Nullable Instant from,
            @Nullable Instant to,
            @Nullable EntryKind kind,
            @Nullable String reference,
            Id lastEntry) {}

    private final DownloadTurns turns = new DownloadTurns(AT_ONCE, "exports of the journal");
    private final Store store;
    private final Assets assets;
    private final Entries entries;
    private final Journal journal;

    JournalExports(Store store, Assets assets, Entries entries, Journal journal) {
        this.store = store;
        this.assets = assets;
        this.entries = entries;
        this.journal = journal;
    }

    public Document document(JournalFilter filter, ReportFormat format) {
        Id last = store.read(view -> {
            filter.range().requireKnownAsset(view, assets);
            return journal.head(view).id();
        });
        Document.Body body = switch (format) {
            case CSV -> out -> writeCsv(entries(filter, last), out);
            case HLEDGER ->
                out -> new HledgerOutput(out)
                        .write(
                                store.walk(assets::list),
                                accountNames(last),
                                entries(filter, last),
                                last,
                                !filter.equals(JournalFilter.NONE));
            case JSON ->
                out -> new JsonObjectOutput(
                                out,
                                new Heading(
                                        filter.range().from(),
                                        filter.range().to(),
                                        filter.kind(),
                                        filter.reference(),
                                        last))
                        .array("entries", entries(filter, last))
                        .end();
            case HTML -> throw format.notFor("the journal", "csv, hledger or json");
        };
        return new Document("journal", format, last, out -> turns.inTurn(() -> body.writeTo(out)));
    }

    /** Of the accounts that had a posting by then, in order. */
    private Stream<String> accountNames(Id last) {
        return store.walk((view, paging) -> paging.page(
                view.list(
                        ACCOUNTS,
                        row -> row.text("name"),
                        paging.after().isEmpty() ? "" : paging.after().get(0),
                        last,
                        paging.limit() + 1),
                List::of));
    }

    private Stream<Entry> entries(JournalFilter filter, Id last) {
        return store.walk(
                        Paging.first(ENTRIES_PER_READ),
                        (view, paging) -> entries.list(view, (EntryKind) null, ListFilter.NONE, paging))
                .takeWhile(entry -> entry.id().value() <= last.value())
                .filter(filter::covers);
    }

    private static void writeCsv(Stream<Entry> entries, OutputStream out) {
        CsvOutput csv = new CsvOutput(
                out,
                "entry",
                "kind",
                "subject",
                "occurred_at",
                "recorded_at",
                "account",
                "asset",
                "amount",
                "balance",
                "principal",
                "reference",
                "memo",
                "metadata",
                "hash");
        entries.forEach(entry -> {
            Origin origin = entry.origin();
            String occurredAt = origin.occurredAt().toString();
            String recordedAt = entry.recordedAt().toString();
            String hash = entry.hash().toString();
            for (Entry.Posting posting : entry.postings()) {
                csv.row(
                        entry.id(),
                        entry.kind(),
                        entry.subject(),
                        occurredAt,
                        recordedAt,
                        posting.account(),
                        entry.asset(),
                        posting.amount(),
                        posting.balance(),
                        origin.principal(),
                        origin.reference(),
                        origin.memo(),
                        origin.metadata(),
                        hash);
            }
        });
        csv.flush();
    }
}
