package prorata.books.period;

import java.math.BigDecimal;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.books.statement.PeriodStatement;
import prorata.books.statement.PeriodStatement.ChannelTotal;
import prorata.books.statement.PeriodStatement.ItemTotal;
import prorata.books.statement.PeriodStatement.MonthTotal;
import prorata.books.statement.PeriodStatement.StatedDeal;
import prorata.books.statement.PeriodStatement.StatedPeriod;
import prorata.books.statement.PeriodStatement.StatedReserve;
import prorata.books.statement.StatedBalance;
import prorata.books.statement.StatementLine;
import prorata.books.statement.StatementLine.Heading;
import prorata.books.statement.Subtotal;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Accounts;
import prorata.ledger.journal.Assets;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.money.Asset;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Times;

/**
 * Works out one payee's statement, by reading alone: a close keeps the result, and a preview does not. The balances come
 * from the journal's postings and the movements from the records behind them, so a statement that does not add up fails.
 */
@Component
final class StatementMaker {
    private static final int MAX_ITEMS = 20_000;
    private static final int MAX_CHANNELS = 1000;
    private static final int MAX_MONTHS = 1200;

    /** @param earlier their statement of the period before */
    private record Frame(
            StatedPeriod period,
            Cutoff cutoff,
            Profile profile,
            Holder holder,
            Owed opening,
            Owed closing,
            List<StatedDeal> deals,
            List<StatedReserve> reserves,
            @Nullable StatementSummary earlier) {}

    /** A statement, with what its lines are read by. */
    record Made(PeriodStatement statement, Cutoff cutoff) {}

    private final Store store;
    private final Assets assets;
    private final Accounts accounts;
    private final Payees payees;
    private final Standings standings;
    private final EarnedParts parts;
    private final OtherLines otherLines;

    StatementMaker(
            Store store,
            Assets assets,
            Accounts accounts,
            Payees payees,
            Standings standings,
            EarnedParts parts,
            OtherLines otherLines) {
        this.store = store;
        this.assets = assets;
        this.accounts = accounts;
        this.payees = payees;
        this.standings = standings;
        this.parts = parts;
        this.otherLines = otherLines;
    }

    /**
     * Empty for a payee who has nothing in it, and had no statement before.
     *
     * @param period null for the open one
     */
    Optional<Made> make(@Nullable StoredPeriod period, Name payee) {
        Frame frame = store.read(view -> frame(view, period, payee));
        Movements movements = new Movements();
        parts.each(frame.cutoff(), frame.holder(), false, movements::add);
        otherLines.each(
                frame.cutoff(), frame.holder(), line -> movements.add(line.asset(), line.kind(), line.amount()));

        SortedMap<String, StatedBalance> balances = store.read(view -> balances(view, frame, movements));
        PeriodStatement statement = new PeriodStatement(
                frame.period(),
                payee,
                frame.profile().name(),
                frame.profile().house(),
                frame.holder().formerNames(),
                balances,
                titled(movements.items.largestFirst().toList()),
                movements
                        .channels
                        .largestFirst()
                        .map(line -> new ChannelTotal(line.key(), line.sum()))
                        .toList(),
                movements
                        .months
                        .largestFirst()
                        .map(line -> new MonthTotal(
                                line.key() == null
                                        ? MonthTotal.OTHER
                                        : line.key().toString(),
                                line.sum()))
                        .sorted(Comparator.comparing(
                                        (MonthTotal month) -> month.sum().asset())
                                .thenComparing(MonthTotal::month))
                        .toList(),
                frame.deals(),
                frame.reserves(),
                store.read(view -> currencies(view, balances.keySet())));
        boolean continues = frame.earlier() != null && frame.holder().ownMerge() == null;
        return continues || !StatementSummary.of(statement).empty()
                ? Optional.of(new Made(statement, frame.cutoff()))
                : Optional.empty();
    }

    private Frame frame(View view, @Nullable StoredPeriod period, Name payee) {
        Cutoff cutoff = period == null ? Cutoff.now(view) : period.fixedCutoff();
        Id id = period == null ? null : period.id();
        Holder holder = Holder.at(view, cutoff, payee);
        Id previous = cutoff.previous();
        return new Frame(
                period == null
                        ? new StatedPeriod(StatedPeriod.OPEN, Periods.NAME_OF_OPEN, cutoff.from(), cutoff.to())
                        : period.stated(),
                cutoff,
                payees.profile(view, payee),
                holder,
                new Owed(view, accounts, List.of(payee), cutoff.afterEntry()),
                new Owed(view, accounts, holder.names(), cutoff.lastEntry()),
                standings.deals(view, id, cutoff, payee),
                standings.reserves(view, id, holder.names()),
                previous == null
                        ? null
                        : StatementTable.findSummary(view, previous, payee)
                                .map(StatementTable.Stored::summary)
                                .orElse(null));
    }

    private SortedMap<String, StatedBalance> balances(View view, Frame frame, Movements movements) {
        SortedSet<String> codes = new TreeSet<>(movements.byAsset.keySet());
        Stream.of(frame.opening(), frame.closing())
                .forEach(owed -> owed.assets().forEach(asset -> codes.add(asset.code())));
        frame.deals().forEach(deal -> codes.add(deal.asset()));
        if (frame.earlier() != null) {
            codes.addAll(frame.earlier().balances().keySet());
        }

        SortedMap<String, StatedBalance> balances = new TreeMap<>();
        for (String code : codes) {
            Asset asset = assets.get(view, code);
            Function<Heading, BigDecimal> gained =
                    heading -> movements.byAsset.getOrDefault(code, Map.of()).getOrDefault(heading, asset.amount(0));
            balances.put(
                    code,
                    new StatedBalance(
                            frame.opening().total(asset),
                            gained.apply(Heading.EARNED),
                            gained.apply(Heading.REFUNDED).negate(),
                            gained.apply(Heading.CORRECTED),
                            gained.apply(Heading.RECOUPED).negate(),
                            gained.apply(Heading.ADJUSTED),
                            gained.apply(Heading.PAID).negate(),
                            frame.closing().total(asset),
                            frame.closing().in(asset, Account.Pocket.PENDING),
                            frame.closing().in(asset, Account.Pocket.ESCROW),
                            frame.closing().payable(asset)));
        }
        return balances;
    }

    private SortedMap<String, String> currencies(View view, Set<String> codes) {
        SortedMap<String, String> currencies = new TreeMap<>();
        for (String code : codes) {
            String currency = assets.get(view, code).currency();
            if (currency != null && !currency.equals(code)) {
                currencies.put(code, currency);
            }
        }
        return currencies;
    }

    private List<ItemTotal> titled(List<Breakdown.Line<Name>> lines) {
        List<ItemTotal> items = new ArrayList<>();
        for (int from = 0; from < lines.size(); from += Paging.MAX_LIMIT) {
            List<Breakdown.Line<Name>> some = lines.subList(from, Math.min(lines.size(), from + Paging.MAX_LIMIT));
            store.scan(
                    OperationClass.BATCH,
                    view -> some.forEach(line -> items.add(titled(view, line.key(), line.sum()))));
        }
        return items;
    }

    private static ItemTotal titled(View view, @Nullable Name item, Subtotal sum) {
        if (item == null) {
            return new ItemTotal(null, null, null, sum);
        }

        // Not through a list, which a page of previews would be weighed by although it keeps no items.
        List<ItemTotal> found = new ArrayList<>(1);
        view.each(
                "SELECT title, item_group FROM items WHERE id = ?",
                row -> found.add(new ItemTotal(item, row.textOrNull("title"), row.textOrNull("item_group"), sum)),
                item);
        return found.get(0);
    }

    private static final class Movements {
        final Map<String, Map<Heading, BigDecimal>> byAsset = new HashMap<>();
        final Breakdown<Name> items = new Breakdown<>(MAX_ITEMS);
        final Breakdown<String> channels = new Breakdown<>(MAX_CHANNELS);
        final Breakdown<YearMonth> months = new Breakdown<>(MAX_MONTHS);

        void add(EarnedPart part) {
            add(part.asset().code(), part.kind(), part.asset().amount(part.units()));
            items.add(part.item(), part);
            channels.add(part.channel(), part);
            months.add(YearMonth.from(Times.day(part.occurredAt())), part);
        }

        void add(String asset, StatementLine.Kind kind, BigDecimal amount) {
            byAsset.computeIfAbsent(asset, unused -> new EnumMap<>(Heading.class))
                    .merge(kind.heading, amount, BigDecimal::add);
        }
    }
}
