package prorata.intake.sheet;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.intake.salesfile.CurrencySigns;
import prorata.intake.salesfile.FileOptions.DecimalMark;
import prorata.ledger.deal.Charge;
import prorata.ledger.deal.Charges;
import prorata.ledger.deal.Cost;
import prorata.ledger.deal.Costs;
import prorata.ledger.deal.Deal;
import prorata.ledger.deal.Deals;
import prorata.ledger.journal.Assets;
import prorata.ledger.payee.Payees;
import prorata.money.Asset;
import prorata.platform.access.Caller;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Outcome;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.table.Table;
import prorata.platform.table.Upload;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Enters a sheet's advances and costs in one transaction, in order: all or none. */
@Service
public class ChargeSheets {
    private static final int MAX_CHARGES = 2000;

    private record Sent(
            String file,
            @Nullable Name to,
            @Nullable String asset,
            @Nullable DecimalMark decimal,
            ChargeSheetOptions.Repeats repeats,
            @Nullable String encoding,
            @Nullable String sheet) {}

    /** @param alike the costs or charges that are like the one it made, oldest first and that one last */
    private record Entered(boolean shared, List<Id> alike, List<Charge> charges) {}

    /** Rows that are alike: so many were entered before this sheet. */
    private record Likeness(boolean shared, Id first) {}

    private final Store store;
    private final Sheets sheets;
    private final Deals deals;
    private final Charges charges;
    private final Costs costs;
    private final Payees payees;
    private final Assets assets;

    ChargeSheets(Store store, Sheets sheets, Deals deals, Charges charges, Costs costs, Payees payees, Assets assets) {
        this.store = store;
        this.sheets = sheets;
        this.deals = deals;
        this.charges = charges;
        this.costs = costs;
        this.payees = payees;
        this.assets = assets;
    }

    /** @throws BadSheet if any row is bad */
    public Reply<ChargeSheet> enter(Call call, Upload upload, ChargeSheetOptions options) {
        SheetOptions file = options.file();
        Sent sent = new Sent(
                upload.hash().toString(),
                options.to(),
                options.asset(),
                options.decimal(),
                options.repeats(),
                file.encoding() == null ? null : file.encoding().name(),
                file.sheet());
        Action<ChargeSheet> entering = new Action<>(
                "charge_sheet",
                OperationClass.BATCH,
                (view, id) -> new ChargeSheet(id, charges.ofBatch(view, id), List.of()));
        return Once.replay(store, call, entering, sent)
                .orElseGet(() -> sheets.with(upload, file, ChargeRows::isHeader, sheet -> {
                    List<ChargeLine> lines = new ChargeRows(sheet, options).read();
                    Trial trial = store.write(
                            OperationClass.BATCH, tx -> tx.rehearse(() -> tryAll(tx, call.caller(), lines)));
                    trial.refused().forEach((row, refusal) -> sheet.faults().add(row, null, refusal));
                    if (options.repeats() == ChargeSheetOptions.Repeats.FAIL) {
                        trial.repeats()
                                .forEach(
                                        row -> sheet.fault(
                                                row,
                                                "It has been entered before, with this amount and reason. Remove it, or give the option repeats."));
                    }
                    BadSheet.requireNone(sheet.faults());
                    List<Long> skipped =
                            options.repeats() == ChargeSheetOptions.Repeats.SKIP ? trial.repeats() : List.of();
                    return new Once<>(call, entering, sent, tx -> enterAll(tx, call.caller(), lines, skipped))
                            .in(store);
                }));
    }

    /** @param repeats the rows that pair off, one for one, with what was entered before */
    private record Trial(Map<Long, Refusal> refused, List<Long> repeats) {}

    private Trial tryAll(Transaction tx, Caller caller, List<ChargeLine> lines) {
        Trial trial = new Trial(new TreeMap<>(), new ArrayList<>());
        Map<Likeness, Integer> unpaired = new HashMap<>();
        int made = 0;
        for (ChargeLine line : lines) {
            Outcome<Entered> outcome = tx.attempt(() -> enter(tx, caller, line));
            if (outcome.refusal() != null) {
                trial.refused().put(line.row(), outcome.refusal());
                continue;
            }
            Entered entered = outcome.orThrow();
            Likeness likeness = new Likeness(entered.shared(), entered.alike().get(0));
            int earlier = unpaired.getOrDefault(likeness, entered.alike().size() - 1);
            unpaired.put(likeness, earlier - 1);
            if (earlier > 0) {
                trial.repeats().add(line.row());
            }
            made += entered.charges().size();
            if (made > MAX_CHARGES) {
                throw new Refusal(
                        Code.TOO_LARGE,
                        "By row " + line.row() + " the sheet makes more than " + MAX_CHARGES
                                + " charges; send it in parts.");
            }
        }
        return trial;
    }

    private ChargeSheet enterAll(Transaction tx, Caller caller, List<ChargeLine> lines, List<Long> skipped) {
        List<Charge> made = new ArrayList<>();
        for (ChargeLine line : lines) {
            try {
                made.addAll(
                        skipped.contains(line.row())
                                ? List.of()
                                : enter(tx, caller, line).charges());
            } catch (Refusal ledgerHasMovedOn) {
                throw ledgerHasMovedOn.at("Row " + line.row());
            }
        }
        if (made.isEmpty()) {
            return new ChargeSheet(new Id(0), made, skipped);
        }
        charges.markBatch(tx, made.get(0).id());
        return new ChargeSheet(made.get(0).id(), made, skipped);
    }

    private Entered enter(Transaction tx, Caller caller, ChargeLine line) {
        Stream.of(line.payee(), line.to()).filter(Objects::nonNull).forEach(name -> requireKnown(tx, name));
        if (line.isShared()) {
            requireSign(line, assets.get(tx, line.cost().asset()));
            Cost cost = costs.add(tx, caller, line.cost());
            return new Entered(true, costs.alike(tx, cost.id()), cost.charges());
        }
        Deal deal = deals.get(tx, line.deal() == null ? deals.findOrMake(tx, caller, line.dealRequest()) : line.deal());
        requireAgreement(tx, line, deal);
        Charge charge = charges.add(tx, caller, deal.id(), line.charge(), null);
        return new Entered(false, charges.alike(tx, charge.id()), List.of(charge));
    }

    /** A slip in a name would make a payee, who never repays or is never paid. */
    private void requireKnown(View view, Name name) {
        if (payees.find(view, name).isEmpty()) {
            throw Table.invalid("There is no payee " + Refusal.quote(name) + ". Spell it as the list of payees does.");
        }
    }

    private void requireAgreement(View view, ChargeLine line, Deal deal) {
        Asset asset = assets.get(view, deal.asset());
        if ((line.payee() != null && !payees.current(view, line.payee()).equals(deal.payee()))
                || (line.to() != null && !payees.current(view, line.to()).equals(deal.to()))
                || (line.asset() != null && !assets.get(view, line.asset()).paysOutLike(asset))) {
            throw Table.invalid("Under deal " + deal.id() + ", " + Refusal.quote(deal.payee()) + " repays "
                    + Refusal.quote(deal.to()) + " in " + deal.asset() + ", which is not what the row says.");
        }
        requireSign(line, asset);
    }

    private static void requireSign(ChargeLine line, Asset asset) {
        if (!CurrencySigns.fits(line.sign(), asset)) {
            throw Table.invalid(
                    "The amount is marked " + line.sign() + ", but would be charged in " + asset.code() + ".");
        }
    }
}
