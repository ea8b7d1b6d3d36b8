package prorata.books.period;

import static java.util.Objects.requireNonNullElse;

import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.books.statement.PeriodStatement.StatedDeal;
import prorata.books.statement.PeriodStatement.StatedReserve;
import prorata.ledger.journal.Assets;
import prorata.money.Asset;
import prorata.platform.store.Row;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Times;

/**
 * period_deals and period_reserves: how deals and reserves stood at a cutoff. The open period has no copy, and reads
 * them as they stand.
 */
@Component
final class Standings {
    private static final String DEALS_NOW = "SELECT id AS deal_id, payee, charged, recouped FROM deals";

    private static final String RESERVES_NOW = """
            SELECT payee, asset, CAST(SUM(amount - clawed_back - COALESCE(drawn, 0)) AS BIGINT) AS amount,
                MIN(reserved_until) AS first_release, MAX(reserved_until) AS last_release
            FROM earnings WHERE reserved_until IS NOT NULL AND due_at IS NOT NULL %s GROUP BY payee, asset""";

    private final Assets assets;

    Standings(Assets assets) {
        this.assets = assets;
    }

    void copy(Transaction tx, Id period) {
        tx.update(
                "INSERT INTO period_deals (period_id, deal_id, payee, charged, recouped) SELECT ?, d.* FROM ("
                        + DEALS_NOW + ") d",
                period);
        tx.update(
                "INSERT INTO period_reserves (period_id, payee, asset, amount, first_release, last_release) SELECT ?, r.* FROM ("
                        + RESERVES_NOW.formatted("") + ") r",
                period);
    }

    /**
     * Those that had something to repay, or that moved.
     *
     * @param period null for the open one
     */
    List<StatedDeal> deals(View view, @Nullable Id period, Cutoff cutoff, Name payee) {
        String standing = period == null ? DEALS_NOW : "SELECT * FROM period_deals WHERE period_id = " + period;
        return view
                .list(
                        """
                        SELECT d.id, d.name, d.asset, s.charged, s.recouped,
                            COALESCE(b.charged, 0) AS charged_before, COALESCE(b.recouped, 0) AS recouped_before
                        FROM (%s) s JOIN deals d ON d.id = s.deal_id
                        LEFT JOIN period_deals b ON b.period_id = ? AND b.deal_id = d.id
                        WHERE s.payee = ? ORDER BY d.id""".formatted(standing),
                        row -> deal(assets.get(view, row.text("asset")), row),
                        requireNonNullElse(cutoff.previous(), new Id(0)),
                        payee)
                .stream()
                .filter(deal -> Stream.of(deal.opening(), deal.charges(), deal.recouped())
                        .anyMatch(figure -> figure.signum() != 0))
                .toList();
    }

    /** @param period null for the open one */
    List<StatedReserve> reserves(View view, @Nullable Id period, List<Name> names) {
        String sql = period == null
                ? RESERVES_NOW.formatted("AND payee = ?")
                : "SELECT * FROM period_reserves WHERE period_id = " + period + " AND payee = ?";
        SortedMap<String, StatedReserve> byAsset = new TreeMap<>();
        for (Name name : names) {
            view.list(sql, row -> reserve(assets.get(view, row.text("asset")), row), name)
                    .forEach(reserve -> byAsset.merge(reserve.asset(), reserve, Standings::together));
        }
        return List.copyOf(byAsset.values());
    }

    private static StatedDeal deal(Asset asset, Row row) {
        return new StatedDeal(
                row.id("id"),
                row.text("name"),
                asset.code(),
                asset.amount(row.number("charged_before") - row.number("recouped_before")),
                asset.amount(row.number("charged") - row.number("charged_before")),
                asset.amount(row.number("recouped") - row.number("recouped_before")),
                asset.amount(row.number("charged") - row.number("recouped")));
    }

    private static StatedReserve reserve(Asset asset, Row row) {
        return new StatedReserve(
                asset.code(), asset.amount(row.number("amount")), row.time("first_release"), row.time("last_release"));
    }

    private static StatedReserve together(StatedReserve one, StatedReserve other) {
        return new StatedReserve(
                one.asset(),
                one.amount().add(other.amount()),
                Collections.min(List.of(one.firstRelease(), other.firstRelease())),
                Times.later(one.lastRelease(), other.lastRelease()));
    }
}
