package prorata.intake.sheet;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.intake.sheet.SheetWarning.SheetWarningCode;
import prorata.ledger.catalogue.Catalogue;
import prorata.ledger.catalogue.CatalogueChange;
import prorata.ledger.catalogue.CatalogueChanges;
import prorata.ledger.catalogue.ChangePlan;
import prorata.ledger.catalogue.ChangeRequest;
import prorata.ledger.catalogue.Difference;
import prorata.ledger.catalogue.Item;
import prorata.ledger.catalogue.ItemFault;
import prorata.ledger.payee.Payees;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.table.Table;
import prorata.platform.table.Upload;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** Proposes what a split sheet says. */
@Service
public class SplitSheets {
    /** The items that a sheet comes to depend on the catalogue, so a repeat is known by what was sent. */
    private record Sent(
            String file,
            @Nullable Name rest,
            @Nullable String encoding,
            @Nullable String sheet,
            @Nullable Instant restateFrom) {}

    private final Store store;
    private final Sheets sheets;
    private final Catalogue catalogue;
    private final CatalogueChanges changes;
    private final Payees payees;

    SplitSheets(Store store, Sheets sheets, Catalogue catalogue, CatalogueChanges changes, Payees payees) {
        this.store = store;
        this.sheets = sheets;
        this.catalogue = catalogue;
        this.changes = changes;
        this.payees = payees;
    }

    /** @throws BadSheet if any row is bad */
    public Reply<SheetChange> propose(Call call, Upload upload, SplitSheetOptions options) {
        SheetOptions file = options.file();
        Sent sent = new Sent(
                upload.hash().toString(),
                options.rest(),
                file.encoding() == null ? null : file.encoding().name(),
                file.sheet(),
                options.restateFrom());
        SheetWarnings warnings = new SheetWarnings();
        Reply<CatalogueChange> reply = sheets.with(
                upload,
                file,
                SplitColumns::isHeader,
                sheet -> changes.propose(call, sent, () -> plan(sheet, options, warnings)));
        return reply.with(new SheetChange(reply.value(), warnings.all()));
    }

    /** What it would change. It refuses as {@link #propose} does. */
    public ChangePlan plan(Upload upload, SplitSheetOptions options) {
        return sheets.with(
                upload, options.file(), SplitColumns::isHeader, sheet -> plan(sheet, options, new SheetWarnings()));
    }

    private ChangePlan plan(OpenSheet sheet, SplitSheetOptions options, SheetWarnings warnings) {
        List<Long> rows = new ArrayList<>();
        List<Item> items = read(sheet, options.rest(), warnings, rows::add);
        if (items.isEmpty()) {
            BadSheet.requireNone(sheet.faults());
            throw Table.invalid("The sheet has no items below its header, in row "
                    + sheet.header().row().number() + ".");
        }
        ChangePlan plan = changes.plan(new ChangeRequest(items, options.restateFrom()));
        boolean someLeftOut = sheet.faults().count() > 0;
        for (ItemFault fault : plan.faults()) {
            // An album is not to blame for a track that was left out for a fault of its own.
            if (!someLeftOut || items.get(fault.index()).contains() == null) {
                sheet.faults()
                        .add(
                                rows.get(fault.index()),
                                null,
                                new Refusal(fault.code(), Refusal.quote(fault.item()) + ": " + fault.cause()));
            }
        }
        BadSheet.requireNone(sheet.faults());
        warnOfPayees(plan, warnings);
        return plan;
    }

    /** @param rowOfEach hears where each sound item begins */
    private List<Item> read(OpenSheet sheet, @Nullable Name rest, SheetWarnings warnings, LongConsumer rowOfEach) {
        SplitColumns columns = new SplitColumns(sheet, warnings);
        Barcodes barcodes = new Barcodes(store, catalogue, sheet, warnings);
        SplitRows reader = new SplitRows(sheet, columns, barcodes, warnings);
        List<ItemRows> listed = reader.read();
        barcodes.settle(listed);
        SheetItems maker = new SheetItems(catalogue, columns, new ShareSums(rest, reader.hasPercentages(), warnings));
        List<Item> items = new ArrayList<>();
        for (List<ItemRows> some : OperationClass.inBatches(listed)) {
            store.scan(
                    OperationClass.READ,
                    view -> some.stream().filter(rows -> !rows.faulty).forEach(rows -> {
                        try {
                            items.add(maker.of(view, rows));
                            rowOfEach.accept(rows.row);
                        } catch (Refusal refusal) {
                            sheet.faults().add(rows.row, null, refusal);
                        }
                    }));
        }
        return items;
    }

    /** A slip in a name makes a payee, and pays them. */
    private void warnOfPayees(ChangePlan plan, SheetWarnings warnings) {
        List<Name> named = plan.differences().stream()
                .filter(Difference::makesVersion)
                .flatMap(difference -> difference.after().splits().payees())
                .distinct()
                .toList();
        Map<String, Name> fresh = new HashMap<>();
        for (List<Name> some : OperationClass.inBatches(named)) {
            for (Name name : store.read(view -> some.stream()
                    .filter(each -> payees.find(view, each).isEmpty())
                    .toList())) {
                warnings.add(SheetWarningCode.NEW_PAYEES, Refusal.quote(name));
                warnIfAlike(fresh.putIfAbsent(Heading.fold(name.value()), name), name, warnings);
            }
        }
        if (!fresh.isEmpty()) {
            store.walk(payees::profiles)
                    .forEach(known ->
                            warnIfAlike(fresh.get(Heading.fold(known.id().value())), known.id(), warnings));
        }
    }

    private static void warnIfAlike(@Nullable Name one, Name other, SheetWarnings warnings) {
        if (one != null) {
            warnings.add(SheetWarningCode.SIMILAR_PAYEES, Refusal.quote(one) + " and " + Refusal.quote(other));
        }
    }
}
