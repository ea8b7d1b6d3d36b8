package prorata.intake.sheet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static prorata.intake.sheet.SplitColumns.ALIASES;
import static prorata.intake.sheet.SplitColumns.CONTAINS;
import static prorata.intake.sheet.SplitColumns.FEE;
import static prorata.intake.sheet.SplitColumns.HOLD;
import static prorata.intake.sheet.SplitColumns.ITEM;
import static prorata.intake.sheet.SplitColumns.PAYEE;
import static prorata.intake.sheet.SplitColumns.RELEASE;
import static prorata.intake.sheet.SplitColumns.ROLE;
import static prorata.intake.sheet.SplitColumns.RULE;
import static prorata.intake.sheet.SplitColumns.SHARE;
import static prorata.intake.sheet.SplitColumns.TITLE;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.catalogue.Catalogue;
import prorata.ledger.catalogue.Item;
import prorata.ledger.governance.Fee;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.Share;
import prorata.money.Fraction;
import prorata.platform.csv.CsvOutput;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.platform.web.Attachment;

/** Writes the catalogue as a split sheet that, sent back, changes nothing. */
@Service
public class SplitSheetWriter {
    /** Without it, Excel reads the file in a code page, and garbles names. */
    private static final String BYTE_ORDER_MARK = "\uFEFF";

    /** What a row says beside its item. */
    private record Line(
            @Nullable Name payee,
            @Nullable Fraction share,
            @Nullable Name role,
            @Nullable String fee) {}

    private final Store store;
    private final Catalogue catalogue;

    SplitSheetWriter(Store store, Catalogue catalogue) {
        this.store = store;
        this.catalogue = catalogue;
    }

    public void send(@Nullable String search, @Nullable String group, HttpServletResponse response) throws IOException {
        // A bad filter is refused before the answer has begun.
        store.read(view -> catalogue.list(view, search, group, Paging.first(1)));
        write(search, group, Attachment.open(response, CsvOutput.MEDIA_TYPE, "split-sheet.csv"));
    }

    /** With the splits that are in force. */
    public void write(@Nullable String search, @Nullable String group, OutputStream out) throws IOException {
        out.write(BYTE_ORDER_MARK.getBytes(UTF_8));
        CsvOutput csv = new CsvOutput(
                out,
                Stream.of(ITEM, TITLE, RELEASE, PAYEE, SHARE, ALIASES, CONTAINS, RULE, ROLE, FEE, HOLD)
                        .map(Heading::name)
                        .toArray(String[]::new));
        store.walk((view, paging) -> catalogue.list(view, search, group, paging))
                .forEach(item -> write(item, csv));
        csv.flush();
    }

    /** Every row names its item, so that the sheet can be sorted. */
    private static void write(Item item, CsvOutput csv) {
        boolean first = true;
        for (Line line : linesOf(item)) {
            csv.row(
                    SheetText.write(item.id()),
                    SheetText.write(item.title()),
                    SheetText.write(item.group()),
                    SheetText.write(line.payee()),
                    SheetText.write(line.share()),
                    first ? SheetText.writeList(item.aliases()) : null,
                    first ? SheetText.writeList(item.contains()) : null,
                    SheetText.write(item.rule()),
                    SheetText.write(line.role()),
                    line.fee(),
                    first && item.hold() != null ? Times.inDays(item.hold()) : null);
            first = false;
        }
    }

    private static List<Line> linesOf(Item item) {
        List<Line> lines = new ArrayList<>();
        for (Share share : requireNonNullElse(item.shares(), List.<Share>of())) {
            lines.add(new Line(
                    share.role() == null ? share.payee() : share.fallback(), share.share(), share.role(), null));
        }
        for (Fee fee : requireNonNullElse(item.fees(), List.<Fee>of())) {
            lines.add(new Line(fee.payee(), null, null, fee.amount().toPlainString() + " " + fee.asset()));
        }
        Roles.orNone(item.roles()).payees().forEach((role, payee) -> lines.add(new Line(payee, null, role, null)));
        return lines.isEmpty() ? List.of(new Line(null, null, null, null)) : lines;
    }
}
