package prorata.ledger.earning;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Assets;
import prorata.money.Asset;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Select;
import prorata.platform.store.View;

/** What all payees together earned and gave back, day by day. */
@Service
public class Revenue {
    public record RevenueDay(LocalDate day, BigDecimal earned, BigDecimal clawedBack, BigDecimal net) {}

    private final Assets assets;

    Revenue(Assets assets) {
        this.assets = assets;
    }

    /** Days with no sale or clawback are left out. */
    public Page<RevenueDay> days(
            View view, String assetCode, @Nullable Instant from, @Nullable Instant to, Paging paging) {
        Asset asset = assets.get(view, assetCode);
        DayRange days = DayRange.of(from, to);
        return new Select("SELECT * FROM revenue_days")
                .where("asset = ?", asset.code())
                .where("(earned <> 0 OR clawed_back <> 0)")
                .where("day >= ?", days.from())
                .where("day < ?", days.to())
                .page(
                        view,
                        paging,
                        row -> {
                            BigDecimal earned = asset.amount(row.number("earned"));
                            BigDecimal clawedBack = asset.amount(row.number("clawed_back"));
                            return new RevenueDay(
                                    LocalDate.ofEpochDay(row.number("day")),
                                    earned,
                                    clawedBack,
                                    earned.subtract(clawedBack));
                        },
                        Select.Key.number("day"));
    }
}
