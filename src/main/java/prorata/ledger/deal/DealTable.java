package prorata.ledger.deal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.ledger.journal.Assets;
import prorata.money.Asset;
import prorata.money.Fraction;
import prorata.platform.json.Json;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.RowCache;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** The writer remembers deals, so that a payee with none costs it no query. */
@Component
class DealTable {
    private record Covered(List<String> names) {}

    private final RowCache<String, Boolean> inUse =
            RowCache.readOnly((view, table) -> view.exists("SELECT 1 FROM deals"));
    private final RowCache<Name, List<Id>> byPayee = RowCache.readOnly(
            (view, payee) -> view.list("SELECT id FROM deals WHERE payee = ? ORDER BY id", row -> row.id("id"), payee));
    private final RowCache<Id, Standing> standings =
            new RowCache<>((view, id) -> find(view, id, this::standing), (tx, id, deal) -> saveTotals(tx, deal));
    private final Assets assets;

    DealTable(Assets assets) {
        this.assets = assets;
    }

    boolean isEmpty(View view) {
        return !inUse.get(view, "deals");
    }

    /** Oldest first. */
    List<Standing> of(View view, Name payee) {
        return isEmpty(view)
                ? List.of()
                : byPayee.get(view, payee).stream()
                        .map(id -> standing(view, id))
                        .toList();
    }

    /** Those in an asset or its twins, oldest first. */
    List<Standing> of(View view, Name payee, Asset asset) {
        return of(view, payee).stream()
                .filter(deal -> deal.terms().asset().paysOutLike(asset))
                .toList();
    }

    Standing standing(View view, Id id) {
        return standings.get(view, id);
    }

    Standing save(Transaction tx, Standing deal) {
        standings.put(tx, deal.id(), deal);
        return deal;
    }

    Standing insert(Transaction tx, DealTerms terms, Id head, Name principal) {
        Id id = tx.nextId("deals");
        tx.defer(
                """
                INSERT INTO deals (id, name, payee, to_payee, asset, cover, covered, rate, charged, earned, released, recouped, since_entry, principal, created_at)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?, 0, '0', '0', 0, ?, ?, ?)""",
                id,
                terms.name(),
                terms.payee(),
                terms.to(),
                terms.asset().code(),
                terms.cover().kind(),
                Json.text(new Covered(List.copyOf(terms.cover().names()))),
                terms.rate().toString(),
                head,
                principal,
                tx.now());
        inUse.forget(tx, "deals");
        byPayee.forget(tx, terms.payee());
        return standing(tx, id);
    }

    /** On either side. */
    void handOver(Transaction tx, Name from, Name into, Id head) {
        List<Id> moved =
                tx.list("SELECT id FROM deals WHERE payee = ? OR to_payee = ?", row -> row.id("id"), from, from);
        tx.update("UPDATE deals SET payee = ?, since_entry = ? WHERE payee = ?", into, head, from);
        tx.update("UPDATE deals SET to_payee = ? WHERE to_payee = ?", into, from);
        moved.forEach(id -> standings.forget(tx, id));
        byPayee.forget(tx, from);
        byPayee.forget(tx, into);
    }

    Deal get(View view, Id id) {
        return find(view, id, this::describe);
    }

    Page<Deal> page(View view, @Nullable Name payee, @Nullable Name to, Paging paging) {
        return new Select("SELECT * FROM deals")
                .where("payee = ?", payee)
                .where("to_payee = ?", to)
                .pageById(view, paging, row -> describe(view, row));
    }

    private static <T> T find(View view, Id id, BiFunction<View, Row, T> reader) {
        return view.one("SELECT * FROM deals WHERE id = ?", row -> reader.apply(view, row), id)
                .orElseThrow(() -> Refusal.notFound("deal", id));
    }

    private static void saveTotals(Transaction tx, Standing deal) {
        Asset asset = deal.terms().asset();
        tx.defer(
                "UPDATE deals SET charged = ?, earned = ?, released = ?, recouped = ? WHERE id = ?",
                asset.units("charged", deal.charged()),
                deal.earned().toPlainString(),
                deal.released().toPlainString(),
                asset.units("recouped", deal.recouped()),
                deal.id());
    }

    private Standing standing(View view, Row row) {
        Asset asset = assets.get(view, row.text("asset"));
        Cover cover = Cover.of(
                row.word("cover", Cover.Kind.class),
                Json.stored(row.text("covered"), Covered.class).names());
        return new Standing(
                row.id("id"),
                new DealTerms(
                        row.text("name"),
                        row.name("payee"),
                        row.name("to_payee"),
                        asset,
                        cover,
                        Fraction.parse(row.text("rate"))),
                asset.amount(row.number("charged")),
                new BigDecimal(row.text("earned")),
                new BigDecimal(row.text("released")),
                asset.amount(row.number("recouped")));
    }

    private Deal describe(View view, Row row) {
        Standing deal = standing(view, row);
        DealTerms terms = deal.terms();
        return new Deal(
                deal.id(),
                terms.name(),
                terms.payee(),
                terms.to(),
                terms.asset().code(),
                terms.cover().namesIf(Cover.Kind.ITEMS),
                terms.cover().namesIf(Cover.Kind.GROUPS),
                terms.cover().namesIf(Cover.Kind.RULES),
                terms.rate(),
                deal.charged(),
                withDecimalsOf(terms.asset(), deal.earned()),
                withDecimalsOf(terms.asset(), deal.released()),
                deal.recouped(),
                deal.charged().subtract(deal.recouped()),
                row.name("principal"),
                row.time("created_at"));
    }

    /** With more only if a finer twin needs them. */
    private static BigDecimal withDecimalsOf(Asset asset, BigDecimal amount) {
        return amount.setScale(
                Math.max(asset.scale(), amount.stripTrailingZeros().scale()), RoundingMode.UNNECESSARY);
    }
}
