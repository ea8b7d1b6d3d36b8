package prorata.books.period;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Account.Pocket;
import prorata.ledger.journal.Accounts;
import prorata.ledger.payee.Position;
import prorata.money.Asset;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** What some names were owed just after one entry, from the journal's running balances. Credits are not money owed. */
final class Owed {
    private static final List<Pocket> POCKETS = List.of(Pocket.PENDING, Pocket.AVAILABLE, Pocket.ESCROW, Pocket.DEBT);

    private record Balance(Asset asset, Pocket pocket, long units) {}

    private final List<Balance> balances;

    Owed(View view, Accounts accounts, List<Name> names, Id entry) {
        balances = names.stream()
                .flatMap(name ->
                        accounts
                                .holdings(
                                        view,
                                        POCKETS.stream()
                                                .map(pocket -> Account.of(name, pocket))
                                                .toList())
                                .stream())
                .map(holding -> new Balance(
                        holding.asset(),
                        holding.account().ofPayee().orElseThrow().pocket(),
                        accounts.balanceAfter(view, holding, entry)))
                .filter(balance -> balance.units() != 0)
                .toList();
    }

    List<Asset> assets() {
        return balances.stream()
                .map(Balance::asset)
                .distinct()
                .sorted(Comparator.comparing(Asset::code))
                .toList();
    }

    BigDecimal total(Asset asset) {
        return POCKETS.stream().map(pocket -> in(asset, pocket)).reduce(asset.amount(0), BigDecimal::add);
    }

    BigDecimal in(Asset asset, Pocket pocket) {
        return asset.amount(units(asset, pocket));
    }

    /** As a payout run would have found it: debt in any twin counts against it. */
    BigDecimal payable(Asset asset) {
        BigDecimal net = assets().stream()
                .filter(asset::paysOutLike)
                .map(twin -> in(twin, Pocket.AVAILABLE).add(in(twin, Pocket.DEBT)))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        return asset.amount(new Position(asset, units(asset, Pocket.AVAILABLE), List.of(), net).payable());
    }

    private long units(Asset asset, Pocket pocket) {
        return balances.stream()
                .filter(balance -> balance.asset().equals(asset) && balance.pocket() == pocket)
                .mapToLong(Balance::units)
                .sum();
    }
}
