package prorata.books.reconciliation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import prorata.money.Asset;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.refusal.Refusal;

/** What the checks of one run share: short reads, the journal's head when it began, and the findings. */
final class Run {
    private final Store store;
    private final Runnable pace;
    private final Findings findings;
    private final long head;
    private final Map<String, Asset> assets = new HashMap<>();

    /** @param pace called before each read, and may rest */
    Run(Store store, Runnable pace, Findings findings, long head) {
        this.store = store;
        this.pace = pace;
        this.findings = findings;
        this.head = head;
    }

    long head() {
        return head;
    }

    void found(Check check, String finding) {
        findings.add(check, finding);
    }

    void guard(Runnable work, Check... checks) {
        findings.attempt(
                () -> {
                    work.run();
                    return true;
                },
                checks);
    }

    <T> T read(Function<View, T> query) {
        pace.run();
        return readWithoutRest(query);
    }

    /** For chasing the head of the journal, which a run that rests might never reach. */
    <T> T readWithoutRest(Function<View, T> query) {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("The reconciliation was stopped");
        }
        return store.read(OperationClass.RECONCILIATION, query);
    }

    /** As {@link #read}, for a query with no answer. */
    void examine(Consumer<View> query) {
        read(view -> {
            query.accept(view);
            return true;
        });
    }

    /** Covers a range piece by piece, with a read for each. */
    void sweep(Range whole, List<Range.Quota> quotas, BiConsumer<View, Range> examine) {
        for (long done = whole.after(); done < whole.last(); ) {
            Range rest = new Range(done, whole.last());
            done = read(view -> {
                Range piece = rest.start(view, quotas);
                examine.accept(view, piece);
                return piece.last();
            });
        }
    }

    /** Covers a table by its id. */
    void sweep(String table, int rowsPerRead, BiConsumer<View, Range> examine) {
        sweep(Range.ALL, List.of(new Range.Quota(table, "id", rowsPerRead)), examine);
    }

    /** An asset in use, whose scale can therefore no longer change. */
    Asset asset(View view, String code) {
        return assets.computeIfAbsent(
                code,
                key -> view.one(
                                "SELECT scale, used FROM assets WHERE code = ?",
                                row -> row.flag("used") ? new Asset(code, row.integer("scale"), null) : misused(code),
                                code)
                        .orElseGet(() -> misused(code)));
    }

    /** A finding unless two amounts agree. {@code what} is something that has an amount, {@code source} is plural. */
    void expect(View view, Check check, Supplier<String> what, String asset, long actual, String source, long due) {
        if (actual != due) {
            Asset unit = asset(view, asset);
            found(
                    check,
                    what.get() + " is " + unit.format(actual) + ", but " + source + " make it " + unit.format(due)
                            + ".");
        }
    }

    private Asset misused(String code) {
        found(Check.LINKS, "The asset " + Refusal.quote(code) + " has been used, but assets does not say so.");
        return Asset.iso(code).orElseGet(() -> new Asset(code, 0, null));
    }
}
